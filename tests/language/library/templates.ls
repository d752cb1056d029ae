"a--b--" split "--"  "" split `,  [] join ","  [`a [1 "b"]] join `/   # → ["a", "b", ""] [""] "" "a/[1, b]"
"ab" split ""                                        # → none  # fails: `chars`
"" lines  "\n" lines  "a\r\nb" lines                 # → [] [""] ["a", "b"]

"{:X} {:o} {:>5x} {:05b}" format [255 8 -255 -5]     # → "FF 10   -ff -0101"
"{:,} {:,} {:,} {:>12,.2}|{:,.1}" format [999 -1000 1234.5 1234567.891 1000]   # → "999 -1,000 1,234.5 1,234,567.89|1,000.0"
2 >big ^ 64 @>b "{b:x} {b:,} {b:.1}" fill            # → "10000000000000000 18,446,744,073,709,551,616 18446744073709551616.0"
"{:x}" format [1.5]                                  # → none  # fails: a field with `x` takes a whole number, not Float
"{:,}" format ["1000"]                               # → none  # fails: a field with `,` takes a number, not String
"{:.2x}" format [1]                                  # → none  # fails: is no field
"{n}" format [1]                                     # → none  # fails: `fill` takes names

"" fill  "{{}}" fill                                 # → "" "{}"
"{b}" @>a 1 @>b 2 @>G "{a} {G} {G}" fill @?G         # → "{b} 2 2" 1
{1 / 0} @>f \dup @>w fill: "{f} {w}"                 # → "{1 / 0} dup"
7 "{dup} {a}" fill                                   # → 7 none  # fails: unknown variable `dup`
def: "own" [] {"ran" print} "{own}" fill             # → none  # fails: unknown variable `own`
"{a}" fill                                           # → bad(String)
"{}" fill  "{a b}" fill  "{a:q}" fill  "{@>a}" fill  # → none none none none  # fails: is no field like {n}
"{a" fill                                            # → none  # fails: has no partner
1.5 @>a "{a:x} {a}" fill                             # → none  # fails: takes a whole number
def: "show" [Int] {-1 |> a * 2 init "twice" "{a}:{twice}" fill <|} 1 range 40 map {show} last   # → "40:80"
5 @>n ["<{n}>" "{n:03}"] map {fill}                  # → ["<5>", "005"]
