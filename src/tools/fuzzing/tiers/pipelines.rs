//! Listack programs for what hot code takes for granted: fused pipelines, early reads, loop invariants, and the kinds of arguments.

pub const GRAMMAR: super::Grammar = &[
    ("program", "«setup» «definitions» 7 8 «count» times* {@>i «statements» «statement»} i j k x total"),
    (
        "setup",
        r#"[1 2 3 4] @>l [0.5 1.5 -2.0] @>f [[1 2 3] [4 5 6]] @>g [["x" 2] ["y" 0.5]] >map @>m 1 @>x 0 @>j 0 @>k 0 init "total""#,
    ),
    (
        "definitions",
        r#"def: "one" [Num] {«unary»} def: "all" [Int] {-1 |> 1 range a «stage» «sink» <|} «recursion»
        def: "one" [Any] {-1 |> a «unary» <|} def: "all" [Int] {-1 |> 2 @>j l «stage» «sink» j <|} «recursion»
        def: "one" [Num] {total + 1 @>total} def: "all" [Int] {0 swap .range «stage» «stage» «sink»} «recursion»"#,
    ),
    (
        "recursion",
        r#"def: "deep" [Num Num] {-2 |> a < 1 if {b} {(a - 1 deep b) + (a - 2 deep (b + 1))} <|}
        def: "deep" [Num Any] {over < 1 if {nip} {swap dec swap .deep «unary»}}
        def: "deep" [Num Any] {-2 |> a < 1 if {«number»} {(a - 1 deep «number») * 0.5} <|}
        def: "deep" [Int Any] {over < 1 if {drop2 true} {swap dec swap .deep not}}
        def: "deep" [Num Any] {-2 |> a < 1 if {b one} {a - 1 deep (l nth (a % 4)) «unary» + (l len)} <|}"#,
    ),
    ("count", "2\n9\n30\n70"),
    ("statements", "«statement»\n«statement» «statement»"),
    (
        "statement",
        r#"«pipeline» print
        «pipeline» @>x
        «pipeline»
        «pipeline» «pipeline» drop
        «source» «stage» each {+ total @>total}
        l >nth 0 (l nth «small») >nth «small» (l nth 0) @>l
        l >nth «small» «number» >nth 1 (l last / x) append (l len) take 4 @>l
        l -1 |> a >nth 2 (a first + «number») >nth 0 (a nth 2) >nth x (a nth 1) <| @>l l print
        g >nth 0 (g first >nth 0 (g first nth x) >nth x (g first first)) @>g
        m put "x" (m at "y") put «number» (m at "x") @>m m at "x" print
        «small» all
        «small» deep «number»
        «small» deep «number» print
        i % 9 = 4 iff {«surprise»}
        i = 2 iff {«surprise»}
        0 range< «small» each {@>j total + (g nth x nth j) @>total}
        0 range< «small» each {@>j j > 0 iff {l nth (x - 1) print} m at "x" + (x * i) + (l len) print}
        0 range< 3 each {@>j g nth 0 nth j + (l nth j) @>k g >nth 0 (g nth 0 >nth j (k % 9)) @>g}
        0 range< 3 each {@>j g nth 1 @>r r >nth j (g nth 1 nth 0 + 1) @>r r nth j print}"#,
    ),
    (
        "surprise",
        r#"2.5 @>x
        none @>x
        9_223_372_036_854_775_807 @>x
        5 @>x
        [] @>l
        [1 2.5 "s" 4] @>l
        l append (1 >bad) >good @>l
        l >bad @>l
        {1 2 3 4} @>l
        [1e308 1e308 -0.0] @>f
        [-0.0] @>f
        [[1.5 2 3] [4]] @>g
        [["y" 1] ["x" 0.5]] >map @>m
        def: "sum" [List] {len}
        def: "one" [Int] {drop 0.5}
        clear"#,
    ),
    (
        "pipeline",
        "«source» «stage» «sink»\n«source» «stage» «stage» «sink»\n«source» «sink»\n«source» «stage» «sink»",
    ),
    ("source", "l\nf\n1 range «small»\n0 range< (i % 4)\nx range 3\ng first"),
    (
        "stage",
        "map {«unary»}
        map {«unary» «unary»}
        map {@>j j «operator» «number»}
        map {@>k «number»}
        map {«action»}
        map \\one
        filter {«test»}
        filter {@>k k «test»}
        filter {«action» «test»}",
    ),
    (
        "sink",
        "sum\nsum\nproduct\nlen\nall? {«test»}\nany? {«test»}\nany? {«action» «test»}\nreduce {«binary»}\nfold 1 {«binary»}",
    ),
    (
        "action",
        "one
        dup + total @>total
        j inc @>j
        dup @>x
        drop («pipeline»)
        -1 |> a * («pipeline») <|
        drop (l append j @>l l len)
        drop (m put \"x\" i at \"x\")
        dup = 3 iff {«rarity»}
        i = 5 iff {«rarity»}
        «rarity»",
    ),
    ("rarity", "dup print\nbreak\ncontinue\nexit\ndup\ndrop\nover .+\ndepth .+\n>bad\ndefer\n/ 0\n0 |>\n+"),
    ("test", "> 1\n% 2 = 0\n< x\n> j\n> (2 >bad)\n«unary»\ndrop false"),
    ("number", "1\n0.5\ni\nx\nj\ntotal\n(l nth (i % 4))\n(f last)\n(m at \"y\")"),
    ("operator", "+\n*\n-\n/\nmax"),
    ("unary", "inc\nsqr\n* 0.5\n* x\n>float\n% 3\nnegate\n+ i"),
    ("binary", ".+\n.max\n.-\nnip\ndrop\n@>k + k\ndrop2 x"),
    ("small", "3\n0\n1\n5\n(i % 4)"),
];
