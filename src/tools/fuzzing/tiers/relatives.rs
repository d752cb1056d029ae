//! Programs in Stacky, FORAY and XY. An error ends them, so most of what they do is sound.

use super::Grammar;

pub const STACKY: Grammar = &[
    ("program", "«setup» 1 2 3 1 «count» 1 ['i ;=; «guarded»] for i x ^l"),
    (
        "setup",
        "0 'i UPDATE 3 'x UPDATE [1 2] 'l UPDATE [«unary»] 'f UPDATE [dup 2 < [] [dup 1 - down swap 2 - down +] ?] 'down;
        0 'i UPDATE 0.5 'x UPDATE [] 'l UPDATE ['n; n n *] 'f UPDATE ['n; n 0 > [n 1 - down n +] [«number»] ?] 'down;",
    ),
    ("count", "1\n8\n25\n40"),
    ("guarded", "«statements»\n[«statements»] [put drop] catch\n[«statements» «surprise» «statement»] [drop drop] catch"),
    ("statements", "«statement»\n«statement» «statement»\n«statement» «statements»"),
    (
        "statement",
        "«number» 1000 % 'x ;=;
        «number» 'x ;=;
        «number» print
        «number»
        «number» «number» «stack»
        «condition» [«statements»] [«statements»] ?
        [«condition»] [«statement»] [] ?
        i «count» = [«surprise»] [] ?
        [«number» 'x; x print «statement»] @
        [«number» 'x local «statements»] @
        [0 'j local [j 3 <] [j 1 + 'j ;=; «statement»] while] @
        ^l [drop «statement»] foreach
        «number» ^l cons 3 left 'l ;=;
        ^l [1 2] ++ 'l ;=;
        [«unary»] 'f ;=;
        [«statement»] inline
        «guarded»",
    ),
    ("surprise", "9223372036854775807 'x ;=;\n2.5 'x ;=;\n\"s\" 'x ;=;\n0 'x ;=;\nNaN 'x ;=;\n[7] 'x ;=;\n'\n^\n'a\nclear\ndrop drop\n7 'f ;=;\n1 0 /"),
    ("literal", "1\n2\n7\n-3\n0.5"),
    (
        "number",
        "«literal»
        i
        x
        «number» «number» «operator»
        «number» «number» «operator»
        «number» «unary»
        «number» f
        «condition»
        5 down
        ^l length
        [1 2 3] [«unary»] map 0 [+] fold
        [1 2 3] [2 <] filter length",
    ),
    ("operator", "+\n-\n*\n/\n%\nmax"),
    ("unary", "1 +\ndup +\nabs\n2 /\n4 %\n-3 %\nfloat"),
    ("condition", "i 2 %\n«number» «number» «comparison»\n«number» «number» «comparison»\n«condition» ~\nx"),
    ("comparison", "<\n<=\n>\n>=\n=\n<>"),
    ("stack", "dup\ndrop\nswap\nover\nrot\nlrot\n2 ndup"),
];

pub const FORAY: Grammar = &[
    (
        "program",
        "3 :x («unary») :f «down» (:i «statements» i «count» < (i 1 + loop;) () if) :loop 1 2 3 0 loop;",
    ),
    (
        "down",
        "(dup 2 < () (dup 1 - down; swap 2 - down; +) if) :down\n(:n n 0 > (n 1 - down; n +) (x) if) :down",
    ),
    ("count", "1\n8\n25\n40"),
    ("statements", "«statement»\n«statement» «statement»\n«statement» «statements»"),
    (
        "statement",
        "«number» :x
        «number»
        «number» «number» «stack»
        «condition» («statements») («statements») if
        «condition» («unary») («unary») if
        («statements»);
        («unary») :f
        (1 2 x) («unary») map
        i «count» = (1) (1) if drop i «count» = («odd») (x) if :x",
    ),
    ("odd", "9223372036854775807\n0\n2.5\ntrue\n'c'\n(1)"),
    ("literal", "1\n2\n7\n-3\n0.5"),
    (
        "number",
        "«literal»\ni\nx\n«number» «number» «operator»\n«number» «number» «operator»\n«number» f;\n5 down;",
    ),
    ("operator", "+\n-\n*\n+\n/"),
    ("unary", "1 +\ndup +\n2 /\n:x x x -"),
    ("condition", "i 3 <\n«number» «number» «comparison»\n«condition» !\n«condition» «condition» &&"),
    ("comparison", "<\n<=\n>\n>=\n=\n!="),
    ("stack", "dup\ndrop\nswap"),
];

pub const XY: Grammar = &[
    (
        "program",
        "; f «unary» ; «down» ; loop dup 0 > [1 - [«statements»] dip loop] [drop] if ; 1 2 3 «count» «repeat»",
    ),
    ("repeat", "loop\n[«statements»] times\niota [«unary»] map"),
    (
        "down",
        "; down dup 2 < [] [dup 1 - down swap 2 - down +] if ;
        ; down { [n] n 2 < [n] [n 1 - down n 2 - down +] if } ;",
    ),
    ("count", "1\n8\n25\n40"),
    ("statements", "«statement»\n«statement» «statement»\n«statement» «statements»"),
    (
        "statement",
        "«unary»
        «number»
        «number» «operator»
        «number» «number» «stack»
        «condition» [«statements»] [«statements»] if
        [dup 2 >] [«statement»] [«statement»] ifte
        [«statement»] /
        «number» [«statement»] dip
        «number» { [a b] b a + «statement» a }
        «number» «number» { [a b] \\b \\a }
        [1 [2 3]] { [[a [b B]]] a b + }
        «number» => <=
        «number» =>
        [/] callcc
        dup 20 > [«surprise»] [] if",
    ),
    ("surprise", "; f 2 - ;\n; f ;\n9223372036854775807\n2.5\n[1 2]\n\\ f\n[7] ->\n[1 2 3 4] <-"),
    ("literal", "1\n2\n7\n-3\n0.5"),
    ("number", "«literal»\ndup\n«number» «number» «operator»\n«number» f\n5 down\n[1 2 3] 0 [+] fold"),
    ("operator", "+\n-\n*\n+"),
    ("unary", "1 +\ndup +\nnegate\n2 *"),
    ("condition", "dup 3 <\n«number» «number» «comparison»\n«condition» not\n«number»"),
    ("comparison", "<\n>\n="),
    ("stack", "dup\ndrop\nswap\nover\nrot\ntuck\n2dup"),
];
