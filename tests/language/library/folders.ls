"b" write_bytes [0 255 13 10]  "b" read_bytes  "b" file_size   # → [0, 255, 13, 10] 4
"b" write_bytes [1 -1]  "b" write_bytes ([1] >bad)  "b" file_size  count_errors   # → 4 2  # fails: the item -1 at index 1
"x/y" make_dir  "x/y" make_dir  "x/y" dir?  "b" dir?  "c" dir?   # → true false false
copy_file("b", "x/c")  rename_file("x/c", "x/d")  "x" list_dir  "x/d" read_bytes   # → ["d", "y"] [0, 255, 13, 10]
"t" write_file "kept"  copy_file("b", "t")  rename_file("b", "t")  "t" read_file  "b" file_size  count_errors
# → "kept" 4 2  # fails: cannot rename b to t: t exists already
rename_file("x", "z")  "z" list_dir                  # → ["d", "y"]
copy_file("z", "w")                                  # fails: cannot copy z to w: it is a folder
copy_file("b", "no/b")                               # fails: there is no folder no
rename_file("b" >bad, "c")                           # fails: an argument is bad
"z" delete_file  "z" dir?                            # → true  # fails: cannot delete z
"z/y" delete_file  "z/d" delete_file  "z" delete_file  "." list_dir   # → ["b", "t"]
"b/c" make_dir                                       # fails: cannot make the folder b/c
"new/deeper/" + ("x" * 300) make_dir  "." list_dir   # → ["b", "t"]  # fails: cannot make the folder
"c" read_bytes  "c" file_size  "." file_size         # → none none none  # fails: cannot read c
"/dev/stdout" write_bytes [104 105]                  # prints: hi
