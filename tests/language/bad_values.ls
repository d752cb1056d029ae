1 >bad + 2 * 3 dup >good                            # → bad(Int) 9
"a" >bad + "b"  1 >bad < 2  4 >bad sqrt             # → bad(String) bad(Bool) bad(Float)
{1} >bad + 1  1 + ({1} >bad)                        # → bad(Int) bad(Int)

# A collection has a flag of its own.
[1] append none  [1] >nth 0 none  [1 2] map {>bad}  # → bad(List) bad(List) bad(List)
[1 2] >bad first                                    # → bad(Int)
1 none 2 enlist >good dup len                       # → [1, none] 2
[1] >bad 1 enlist >good flatten                     # → [bad(Int)]

# Queries are always good.
1 >bad Int? nip  none type  1 >bad >bool            # → true "Null" false

# A bad condition still chooses.
true >bad if {1} {2}  -1 >bad <=> "a" "b" "c"       # → bad(Int) bad(String)

# A bad Object stays bad.
def: "Fine" [Object] {>good}  ($ Fine [] 1 $) >bad check_obj   # → bad(Object)
($ Int_obj [] 1 $) set_obj "a" set_obj 2            # → bad(Object)
