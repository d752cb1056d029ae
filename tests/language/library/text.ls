"\t a b\n" trim  " " trim  "a" trim                 # → "a b" "" "a"
"aß1" upper  "ΟΔΟΣ A" lower  "a" lower              # → "ASS1" "οδος a" "a"
"Éa " * 30_000 lower == ("éa " * 30_000)            # → true
"abc" starts_with? "ab"  "abc" starts_with? "b"  "abc" ends_with? `c  "" ends_with? "a"   # → true false true false
"aaa" replace "aa" "b"  "a" replace "x" "y"  "a.b" replace "." ""   # → "ba" "a" "ab"
"é" pad_left 3  "é" pad_right 2  "long" pad_left -1 # → "  é" "é " "long"
"2 * (1 + 2)" parse eval  "" parse                  # → 6 {}

1 trim upper lower                                  # → 1  # fails: `trim`  # fails: `upper`  # fails: `lower`
"a" starts_with? 1 .ends_with?                      # → "a" 1  # fails: `starts_with?`  # fails: `ends_with?`
"a" replace "" "b"                                  # → none  # fails: the text to replace is empty
"a" pad_left 9_000_000_000_000                      # status: 3  # fails: memory limit
"a" pad_right 9_000_000_000_000                     # status: 3  # fails: memory limit
"1\n [2" parse                                      # → none  # fails: line 2, column 2

"{} {} {}" format [1 "a" [`b]]                      # → "1 a [b]"
"{:.2} {:.0} {:.1} {:.2}" format [3.14159 2.6 7 "text"]   # → "3.14 3 7.0 te"
"{:>4}|{:<4}|{:^4}|{:*>4}" format ["é" 1 "ab" 1.5]  # → "   é|1   | ab |*1.5"
"{:3}|{:3}|{:05}|{:>7.2}" format [1 "a" -42 0.5]    # → "  1|a  |-0042|   0.50"
"{{{}}}" format [1]                                 # → "{1}"
2 @>n  "{}" format ([n] resolve)                    # → "2"
"{} {}" format [1]                                  # → none  # fails: the number of fields is 2, but that of values is 1
"{}" format [1 2]                                   # → none  # fails: the number of fields is 1
"{" format []  "}" format []                        # → none none  # fails: has no partner
"{:q}" format [1]  "{:.9999}" format [1.0]          # → none none  # fails: "{:q}" is no field
"{:9000000000000}" format [1]                       # status: 3  # fails: memory limit
