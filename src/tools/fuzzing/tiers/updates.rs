//! Listack programs that change collections in helper words, loops and recursions, and in which things go wrong on the
//! way. They look for a value that was moved too soon, or a scope or closure that an exit does not rebuild.

pub const GRAMMAR: super::Grammar = &[
    ("program", "«setup» «definitions» 7 8 «rounds» «statement» l m g s o r i"),
    (
        "setup",
        r#"1 range «size» @>l [] >map put "x" 1 put "xs" [1 2] @>m [[1 2] [3 4]] append l @>g "aé" * «size» @>s [Box [] l] resolve make_obj @>o 0 @>i 0 @>k [] @>r [5] init "pile" 1 @>x"#,
    ),
    ("size", "3\n3\n98"),
    (
        "definitions",
        r#"def: "Box" [Object] {} «peek» def: "one" [List Int] {-2 |> «body» «result» <|} «two» «deep» def: "bump" [Map Any] {-2 |> «of_map» <|}"#,
    ),
    (
        "peek",
        r#"def: "peek" [Int] {drop} def: "peek" [Any] {drop a print}
        def: "peek" [Any] {drop pile print}
        def: "peek" [Any] {drop}
        def: "peek" [Int] {drop} def: "peek" [Any] {drop drop l len print}"#,
    ),
    (
        "two",
        r#"def: "two" [List Int] {-2 |> «body» «padding» «result», «number» <|}
        def: "two" [List Int] {-2 |> a init "pile" «body» pile append b @>pile «padding» pile «small» <|}
        def: "two" [List Int] {@>d @>c «padding» c >nth 0 d, d}"#,
    ),
    (
        "padding",
        "nop\nb + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 drop",
    ),
    (
        "deep",
        r#"def: "deep" [List Int] {-2 |> b <= 0 if {«result»} {«step» deep(a, b - 1) @>a «step» «result»} <|}
        def: "deep" [List Int] {dup > 0 if {swap append «small» swap dec .deep} {drop}}
        def: "deep" [List Int] {-2 |> b > 0 if {deep(«result», b - 1) concat (a take 1)} {«body» a} <|}"#,
    ),
    ("body", "«step»\n«step» «step»\n«step» «body»"),
    (
        "step",
        r#"a >nth «index» «number» @>a
        a append «number» @>a
        a nth «index» @>c, a >nth 0 c @>a
        a @>c a append 1 @>a c len print
        a but_last @>d
        «odd» peek
        b + «odd» @>e
        «condition» iff {«step»}
        «condition» if {«step»} {«step»}
        «condition» iff {«result» exit}
        0 range< 3 each {@>j «step»}
        2 times {«step» «condition» iff {break}}
        0 @>j {j < 2} while {j inc @>j «step»}
        a take 3 map {«each»} @>e
        [a b e] resolve len print
        3 init "count" count + b @>e
        «condition» and {«looking» true} iff {«step»}
        «odd» times {«looking»} 1 + 1 drop
        a take 2 + «odd» filter {«looking» > 1} @>e e + 1 @>e
        «odd» match [[1 {«looking»}] [2 {a append 1 @>a}]]
        a take «small» unpack drop match [[1 {«looking» 1}] [2 {3}]] «odd» .+
        «odd» drop"#,
    ),
    (
        // In a Block that an error may leave on the stack, for a later word to run.
        "looking",
        "nop\nl len print\na len print\npile len print\nclear\n1 peek\nm at \"x\" print",
    ),
    (
        "each",
        "inc\n+ b\ndup\ndrop\n+ «odd»\ndepth .+\n@>c «condition» iff {continue} c\n@>c 1 range 2 map {+ c}",
    ),
    (
        "result",
        "a\na >nth «index» «number»\na append «number»\na >nth 0 b >nth 1 «odd»\na but_first append b\na + «odd»",
    ),
    (
        "of_map",
        r#"a put b (a at b none? if {drop 1} {inc})
        a put "x" (a at "x" + «odd») put b 2
        a put "xs" (a at "xs" append b)
        a at "xs" @>c c >nth «index» b @>c «odd» peek a put "xs" c
        a put "x" b put "y" (a at «key») put "z" (a at "y")
        a put "xs" (a at "xs" >nth «index» b) put "y" (a at «field» type) put "x" «odd»
        a put "y" b @>c a at «field» print «odd» peek c
        a put "x" (i * «odd») put "y" (a at "x" + «odd») put "z" (a at «field» inc)
        a remove b put b «odd»"#,
    ),
    (
        "rounds",
        "«count» times {i inc @>i «statements»}
        {i < «count»} while {i + 1 @>i «statements»}
        1 range «count» each {@>i «statements»}
        1 range «count» map {@>i «statements» i} @>r",
    ),
    ("count", "3\n6\n20"),
    ("statements", "«statement»\n«statement» «statement»\n«statement» «statement» «statement»"),
    (
        "statement",
        r#"l one «small» @>l
        l two «small» @>k @>l
        l deep «small» take 99 @>l
        pile one i take 4 @>pile
        m bump «key» @>m
        m put «key» i put "x" «odd» @>m
        m put "xs" (m at "xs" >nth «index» «number») @>m
        m put "y" i put "x" «odd» put "z" (m at «field» type) @>m
        m put "xs" (m at "xs" append i take 3) put "x" (m at «field» >string len) @>m
        m put "xs" (m at "xs" one 1 take 3) @>m
        g >nth «index» (g nth 0 >nth «index» i) @>g
        g >nth 2 (g nth 2 >nth «index» «odd») @>g
        g nth «index» @>y, y >nth «index» i @>y, «odd» peek g >nth «index» y @>g
        g nth 1 @>y, y append i take 3 @>y, g >nth 1 y @>g
        [g] resolve @>y y >nth 0 (y first >nth 1 (y first nth 1 >nth «index» i)) @>y y first @>g
        o set_obj (o obj_val >nth «index» i) @>o
        s + "ß" @>s
        s + "ß" + «odd» + (i >string) @>s
        [m] resolve @>y y >nth 0 (y first put "x" (y first at "x" + «odd») put "y" (y first at "x" * 2)) @>y y first @>m
        m put "in" (m at "in" or_else ([] >map) bump «key») @>m
        s >nth «index» `z @>s
        l >nth «index» «odd» @>l
        l reverse first unzip @>y @>l
        l @>y l >nth 0 i @>l y first print
        l append i «odd» peek @>l
        l but_last «odd» + 1 drop @>l
        g first delist drop .+ @>k
        k «closure» eval @>k
        l take 3 map «closure» @>r
        i 2 times «closure» @>k
        «closure» resolve print «closure» capture print
        i match ({[1 {i}] [i {7}]} capture) @>k
        l update 0 «closure» @>l
        i 5 «closure» dip .+ @>k
        «closure» @>f i f eval f eval @>k
        i «condition» if «closure» «closure» @>k
        «condition» iff {«statement»}
        «condition» or {«looking» false} @>x
        «odd» times {«looking»} l swap one 1 @>l
        i = 3 iff {«odd» @>x}
        i = 4 iff {«surprise»}"#,
    ),
    (
        "surprise",
        "clear\n[1] @>k\n\"one\" free def: \"one\" [Any Any] {drop l .concat}\n{l len} @>x\n{a len print exit} @>x\nbreak",
    ),
    (
        "closure",
        r"({+ i} capture)
        ({* 2 + (i - k)} capture)
        ({drop i} capture)
        ({+ x + i} capture)
        ({dup > i iff {break} + i} capture)
        ({dup > 4 iff {exit} - i} capture)
        ({@>y y + i ({* y - 1} capture) eval + i} capture)
        ({@>y [1 2] map ({+ y + i} capture) sum + i} capture)
        ({} append «number» append \.+)
        ([i .* 1 .+] resolve >block)",
    ),
    ("field", "\"x\"\n\"xs\"\n\"y\""),
    ("key", "\"x\"\ni\n(i % 2)\n\"y\""),
    ("index", "0\n1\n-1\n(i = 5 if 200 0)\n(i % 3)"),
    ("small", "1\n2\n(i % 3)"),
    ("number", "5\ni\n(i * 2)\n«odd»"),
    (
        "odd",
        "1\n2\nx\nx\n(i = 3 if \"s\" 1)\n(i = 5 if none 2)\n(i = 2 if 9_223_372_036_854_775_807 0)\n(6 // (i - 4))",
    ),
    ("condition", "(i % 2 = 0)\n(i = 3)\n(«odd» > 1)\ntrue\n(i = 4 if nil false)"),
];
