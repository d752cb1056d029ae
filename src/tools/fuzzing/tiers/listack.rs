//! Listack programs: every call form, dangling words, redefinition, jumps, scopes, bad values, and each guard.

pub const GRAMMAR: super::Grammar = &[
    ("program", "«setup» «definitions» 1 2 3 «rounds» «statements» g i x y l s total @*G"),
    (
        "setup",
        r#"[[1 2] [0.5 3]] @>g 0 @>i 3 @>x 2.5 @>y [1 2 3 4] @>l "abc" @>s {inc} @>f 0 init "total" 7 @>G"#,
    ),
    (
        "definitions",
        r#"def: "one" [Int] {«unary»} def: "two" [Any Any] {«binary»} def: "act" [] {«statements»} «recursion»
        def: "one" [Num] {«unary»} def: "one" [Otherwise] {drop «value»} def: "two" [Int Int] {«statements» .+} def: "act" [] {«stack»} «recursion»
        def: "one" [Int] {-1 |> «statements» a <|} def: "one" [List] {len} def: "one" [Float] {>int} def: "two" [Num Num] {«binary»} def: "act" [] {«jump»} «recursion»"#,
    ),
    (
        "recursion",
        r#"def: "down" [Int] {dup > 0 iff {«statement» dec down}}
        def: "down" [Int] {dup < 2 if {nop} {dup dec down swap - 2 down .+}}
        def: "down" [Int] {dup > 0 iff {dec down «unary»}}
        def: "down" [Int] {-1 |> a > 0 if {a - 1 down + a} {«value»} <|}"#,
    ),
    (
        "rounds",
        "«count» times {i inc @>i «statements»}
        {i < «count»} while {i + 1 @>i «statements»}
        1 range «count» each {@>i «statements»}
        «count» times* {@>i «statements» «statements»}",
    ),
    ("count", "1\n3\n8\n25\n40"),
    (
        "statements",
        "«statement»\n«statement» «statement»\n«statement» «statements»\n«statement» «statement» «statement»",
    ),
    (
        "statement",
        r#"«value» @>«variable»
        «number» @>x
        x «operator» «number» @>x
        y «operator» «number» @>y
        total + «number» @>total
        «value» print
        «value»
        «number» «stack»
        «stack»
        «condition» if {«statements»} else {«statements»}
        «condition» iff {«statements»}
        «condition» iff {«jump»}
        i = «count» iff {«surprise»}
        i % 7 = 5 iff {«surprise»}
        {«condition»} if {«statement»} {«statement»}
        «number» {> 2} iff* {«unary»}
        «number» <=> {«statement»} {«statement»} {«statement»}
        «value» when {«statement»}
        3 times {«statements»}
        0 @>j {j < 3} while {j inc @>j «statements»}
        0 @>k {k inc @>k «statement»} until {k > 2}
        for: [{0 @>j} {j < 2} {j inc @>j}] {«statements»}
        «list» each {@>«variable» «statement»}
        «value» «value» {«statement»} dip
        «value» {«unary»} keep
        «value» «value» {«unary»} both
        «number» «number» -2 |> a «operator» b @>c «condition» iff {«jump»} c «unary» <|
        «value» 1 |> «list» each {@>c «statement»} a c 0 |> «statement» b <| depth <|
        «value» «scope» |> «statements» <|
        0 |> «value» init "total" «statement» <|
        «value» match [[1 {«statement»}] [3 {«statement»}] ["abc" {«statement»}]]
        l append «value» @>l l len > 70 iff {l but_first @>l}
        l >nth «index» «value» @>l
        l @>m l append «number» @>l m len print
        s append `z @>s
        g nth (i % 2) nth «index» «operator» (g last len) @>«variable»
        g >nth (i % 2) (g first append «number») @>g
        g >nth (i % 2) (g nth (i % 2) >nth «index» «value») @>g
        g >nth «index» (g nth «index» >nth «value» «number») @>g
        \l set (l >nth «index» «value»)
        g first @>m «statement» m last
        g nth 1 nth (y * 2.0 + 1.0 >int % 2) * y @>y
        s + "é" + (i >string) @>s
        «value» @>G
        @<G @>«variable»
        {«unary»} @>f
        «number» @!f
        «number» «condition» if {+} {-} «number»
        «number» {«operator»} eval «number»
        act
        «small» down
        l update «index» {«unary»} @>l
        l update «index» {«statement»} @>l
        g update (i % 2) {update «index» {«unary»}} @>g
        [] >map update «value» {or_else «number» «unary»} update i {«statement»}
        l heap_push «number» @>l l heap_pop @>«variable» @>l
        {«number» «operator» x} capture @>m «statement» @!m
        "{x}:{total:>5}:{G}" fill print
        \«variable» set «value»"#,
    ),
    ("jump", "break\ncontinue\nexit\n1 break 2 _end_loop_\ncontinue 3 _begin_loop_\nnop"),
    ("scope", "0\n1\n-1\n-2\ntrue"),
    (
        "surprise",
        r#"«odd» @>«variable»
        «odd» @>x
        «odd»
        clear
        @/G
        def: "one" [Int] {«unary»}
        "two" free def: "two" [Int] {«unary»}
        def: "inc" [Int] {+ 2}
        def: "+" [List Int] {.append}
        5 init "one"
        "one" free
        "total" free
        create_global: "total"
        def_sugar: "act"
        no_such_word"#,
    ),
    (
        "odd",
        r#"9_223_372_036_854_775_807
        -9_223_372_036_854_775_808
        4_611_686_018_427_387_904
        9_007_199_254_740_993
        1e308
        -0.0
        0
        -1
        none
        nil
        (2 >bad)
        (1.5 >bad)
        (true >bad)
        ([1 2] >bad)
        (3 defer)
        (5 >big)
        (1e308 * 10.0 >good)
        "héé"
        `é
        []
        {1 2}
        \inc
        true"#,
    ),
    ("variable", "x\ny\nz\na\nb\ntotal"),
    ("small", "0\n1\n3\n6"),
    ("index", "0\n1\n-1\n(i % 5)\n(l len - 1)"),
    ("value", "«literal»\n«number»\n«number»\n«condition»\n«list»\n«variable»\ns\n(s nth «index»)\n«odd»\nG"),
    ("literal", "1\n2\n3\n7\n-5\n100\n0.5\n2.0"),
    (
        "number",
        "«literal»
        i
        x
        y
        total
        («number» «operator» «number»)
        («number» «number» .«operator»)
        («operator»: «number» «number»)
        «operator»(«number» «number»)
        («number» «unary»)
        («number» two «number»)
        («number» one)
        («value» or_else «number»)
        («list» max_by {«unary»})
        («list» find {> «number»})
        («list» len)
        («list» nth «index»)
        («list» last)
        («list» reduce {«binary»})
        («condition» if «number» «number»)
        @?G",
    ),
    ("operator", "+\n+\n-\n*\n/\n//\n%\nmod\nmax\nmin\nbit_and\nbit_<<\nbit_>>"),
    ("unary", "inc\ndec\nnegate\nabs\nsqr\nsqrt\n>int\n>float\n* 3\n% 4\n// 2\ndup .+\n>bad\nround"),
    ("binary", ".+\n.-\n*\nswap .-\nnip\ndrop\nover .* .+\n.max"),
    (
        "condition",
        "(i % 2 = 0)
        («number» «comparison» «number»)
        («number» «comparison» «number»)
        («value» «comparison» «value»)
        («condition» not)
        («condition» and «condition»)
        («condition» and {«condition»})
        («condition» or {«statement» «condition»})
        («condition» xor «condition»)
        («value» >bool)
        true",
    ),
    ("comparison", "<\n<=\n>\n>=\n=\n!=\n==\n!=="),
    (
        "list",
        "l
        [1 2.5 3]
        (1 range 4)
        (collect: {«number» «statement»})
        («list» map {«unary»})
        («list» map {«statement»})
        («list» filter {> 1})
        («list» append «value»)
        («list» pairwise {«binary»})
        («list» map_reduce {«binary»})
        («list» but_first)",
    ),
    (
        "stack",
        "dup\ndrop\nswap\nover\nroll\nnip\ntuck\npick\nswapd\ndup2\ndrop2\nover2\ndepth\nroll roll swap\n.+\n«unary»",
    ),
];
