"a1" re_match? "\\d"  "a1" re_match? "^\\d"         # → true false
"a1 é22" re_find_all "\\w\\d+"  "a" re_find_all "b" # → ["a1", "é22"] []
"aéa" re_find_all "a*"  "é" re_find_all ""          # → ["a", "a"] ["", ""]
",a,,b" re_split ","  "" re_split ","               # → ["", "a", "", "b"] [""]
"ab" re_replace "(a)(x)?" "$1st$2 $$ $0 $"          # → "ast $ a $b"
"2024-05" re_replace "(?<year>\\d+)-(\\d+)" "${2}/$year"   # → "05/2024"
"ab" * 17_000 re_find_all "a" len                   # → 17000
"ab" * 9_000 re_replace "(a)(b)" "$2$1" == ("ba" * 9_000)   # → true
"abc" re_match? "^\\w{1,100}$"                      # → true
"a" * 10_001 dup .re_match?                         # → true
1 range 80 all? {>string dup .re_match?}            # → true

"a" re_match? "("                                   # → none  # fails: bad pattern "(": unclosed group
"a" re_find_all "[b-a]"                             # → none  # fails: invalid character class range
"a" re_replace "*" ""                               # → none  # fails: bad pattern
"a" re_replace "a" "$1"                             # → none  # fails: the pattern has no group "1"

"b é" re_groups "(a*)(x)?b (.)"  "ab" re_groups "b"  # → ["", nil, "é"] []
"a1 b" re_all_groups "([a-z])([0-9])?"  "a" re_all_groups "(b)"   # → [["a", "1"], ["b", nil]] []
"ab" * 20_000 re_all_groups "(a)(b)" dup len swap last   # → 20000 ["a", "b"]
"a" re_groups "("                                   # → none  # fails: bad pattern
