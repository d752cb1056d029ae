"" from_csv  "a,b\n" from_csv  "\n,\n" csv_rows      # → [] [] []
" a , b\n1\n 2,3,\n" from_csv                        # → [>map([["a", "1"], ["b", ""]]), >map([["a", " 2"], ["b", "3"]])]
"a,b,\n1,2,\n" from_csv map {keys}                   # → [["a", "b"]]
",n\n0,5\n1,6" from_csv first                        # → >map([["", "0"], ["n", "5"]])

# The separator
"a\tb\n1,5\t2;3" csv_rows                            # → [["a", "b"], ["1,5", "2;3"]]
"a;b\n1,5;2,5\n3,5;4,5" csv_rows last                # → ["3,5", "4,5"]
"a,b,c\n1,x;y\n2,x;y,3\n3,p;q" csv_rows last         # → ["3", "p;q"]
'c,"a;b"' csv_rows                                   # → [["c", "a;b"]]
"name\nSmith; J\nJones" from_csv map {at "name"}     # → ["Smith; J", "Jones"]
"Smith, J;1,5" csv_rows  "a,b,c;d" csv_rows           # → [["Smith, J", "1,5"]] [["a", "b", "c;d"]]
"sep=|\r\na,b|c" csv_rows                            # → [["a,b", "c"]]

# Titles
"Sales\na,b\n1,2" from_csv                           # → [>map([["a", "1"], ["b", "2"]])]
"Sales, March\nby region\n\na,b,c\n1,2,3" from_csv first keys   # → ["a", "b", "c"]
"Sales, March;\nprinted, today;\na;b\n1,5;2\n2,5;3" from_csv first   # → >map([["a", "1,5"], ["b", "2"]])
"Made by,Ann,\na,b,c\n1,2,3" from_csv first keys     # → ["a", "b", "c"]
"Sales,,\nregion,2023,2024\nnorth,1,2" from_csv first keys   # → ["region", "2023", "2024"]
"Sales\na,b\n1,\n2,\n3," from_csv len               # → 3
"name\nAnn,\nBob,\nCy," from_csv len                 # → 3
"Sales\na,b\n1,2" csv_rows first                     # → ["Sales"]

# What would lose data is refused.
"a,b\nx,y,z\nu,v,w" from_csv                         # → none  # fails: the row at line 2 has 3 fields, but the header names 2
"a,b\n\nx,y,z" from_csv                              # → none  # fails: line 3
"amount\n1,5\n2,5" from_csv                          # → none  # fails: line 2
"name\nAnn\nSmith, J\nBob" from_csv                  # → none  # fails: line 3
"sep=;\r\na;b\r\n\r\n\"x\ny\";2\r\n1;2;3" from_csv   # → none  # fails: line 6
"\na,b, a\n1,2,3" from_csv                           # → none  # fails: the header at line 2 has the name "a" twice
"a,b\n1,\"2\n3,4\n" csv_rows                         # → none  # fails: a quote in the row at line 2 is never closed

[] >csv  [["a\"b" "c\nd" "e\rf" 1.5 true]] >csv      # → "" "\"a\"\"b\",\"c\nd\",\"e\rf\",1.5,true\n"
'[{"a": 1}, {"b": null, "a": 2}]' from_json >csv     # → "a,b\n1,\n2,\n"
[["+1" "-2.5e3" "-x" "@a" "\t1" "-inf" -3]] >csv     # → "+1,-2.5e3,'-x,'@a,'\t1,'-inf,-3\n"
'[{"=a": 1}]' from_json >csv                         # → "'=a\n1\n"
[["a;b" "c"] ["d;e" "f"]] dup >csv csv_rows .=       # → true
[["a" "b"] ["c;d" "e"]] >csv                         # → "a,b\nc;d,e\n"
[[1] 2] >csv                                         # → none  # fails: found Int at index 1
