get_line read_all read_all                          # input: a\nb\nc  # → "a" "b\nc" ""
each_line: {len}                                    # input: ab\n\nxyz  # → 2 0 3
each_line: {dup = "b" iff {drop break}} get_line    # input: a\nb\nc\n  # → "a" "c"
each_line: {dup = "a" iff {drop continue} upper}    # input: a\nb\n  # → "B"
each_line: {1}                                      # →
5 each_line                                         # → 5  # fails: no variant of `each_line`

"b é.txt" write_file "one\r\ntwo\n"  "b é.txt" read_lines   # → ["one", "two"]
"b é.txt" write_file "x"  "b é.txt" append_file "y"  "b é.txt" read_file   # → "xy"
"a.txt" append_file ""  "a.txt" read_lines  "." list_dir   # → [] ["a.txt", "b é.txt"]
"a.txt" file_exists?  "." file_exists?  "c" file_exists?   # → true true false

"c" read_file                                       # → none  # fails: `read_file`: cannot read c
"." read_lines                                      # → none  # fails: `read_lines`: cannot read .
"c" list_dir                                        # → none  # fails: cannot list c
"c/d" write_file ""                                 # fails: cannot write c/d
"c/d" append_file ""                                # fails: cannot append to c/d
"b é.txt" write_file ("" >bad)  "b é.txt" read_file # → "xy"  # fails: nothing was written
