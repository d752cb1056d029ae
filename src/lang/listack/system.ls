# The system words that are written in Listack itself.
#
# Each has a line of documentation and an example, which `listack doc` shows and the tests run. A word here
# sees only built-in words, whatever a program has defined, and its errors are reported where it was called.
# None opens a scope or keeps anything on the stack while it runs a program's block, so the block finds the
# letters and the stack as its author left them. That is why the first few plan their work before they do it.

## Applying several actions

# Runs `each` on the data with every action in turn.
#   [1 2] apply_each [{inc} {* 10}] → 2 3 10 20
def: "apply_each" [Any, List]
  {[] swap {pick swap 2 .enlist .append} .each nip    # [[data action] …]
  {.delist drop .each} .each}
def: "apply_each" [Any, Executable] {.each}

# Runs `map` on the data with every action in turn.
#   [1 2] apply_map [{inc} {* 10}] → [2, 3] [10, 20]
def: "apply_map" [Any, List]
  {[] swap {pick swap 2 .enlist .append} .each nip    # [[data action] …]
  {.delist drop .map} .each}
def: "apply_map" [Any, Executable] {.map}

# As `apply_each`, and evaluates the last argument after each action.
#   [1 2] [{print} {sqr print}] {cr} .apply_each_then →
#   prints 12\n14\n
def: "apply_each_then" [Any, List, Executable]
  {swap {2 .enlist []} dip
  {pick swap 1 .insert .append} .each nip     # [[data action afterwards] …]
  {.delist drop {.each} dip .eval} .each}
def: "apply_each_then" [Any, Executable, Executable] {{.each} dip .eval}

# As `apply_map`, and evaluates the last argument after each action.
#   [1 2] [{inc} {* 10}] {last} .apply_map_then → 3 20
def: "apply_map_then" [Any, List, Executable]
  {swap {2 .enlist []} dip
  {pick swap 1 .insert .append} .each nip     # [[data action afterwards] …]
  {.delist drop {.map} dip .eval} .each}
def: "apply_map_then" [Any, Executable, Executable] {{.map} dip .eval}

# `apply_each` with two actions.
#   5 {inc} {sqr} bi_each → 6 25
def_immediate: "bi_each" [Any, Executable, Executable] {2 .enlist .apply_each}

# `apply_map` with two actions.
#   [2 3] {inc} {sqr} bi_map → [3, 4] [4, 9]
def_immediate: "bi_map" [Any, Executable, Executable] {2 .enlist .apply_map}

# Gathers a data items and b actions into two lists, and evaluates f on them.
#   3 5 {inc} {sqr} 2 2 \.apply_map a_b_apply_f → [4, 6] [9, 25]
def_immediate: "a_b_apply_f" [Any, Any, Int, Int, Executable]
  {{swap {.enlist} dip swap {.enlist} dip} dip .eval}

## The same with the arguments in another order

# As `in`, and keeps the collection.
#   2 in* [1 2] → [1, 2] true
def: "in*" [Item, Coll] {tuck .in}
def: "in*" [Coll, Coll] {tuck .in}
def: "in*" [Char, String] {tuck .in}
def: "in*" [String, String] {tuck .in}

# As `in`, with the collection first.
#   [1 2] <-in 2 → true
def: "<-in" [Coll, Item] {swap .in}
def: "<-in" [Coll, Coll] {swap .in}
def: "<-in" [String, Char] {swap .in}
def: "<-in" [String, String] {swap .in}

# As `<-in`, and keeps the collection.
#   "cat" <-in* `z → "cat" false
def: "<-in*" [Coll, Item] {over .in}
def: "<-in*" [Coll, Coll] {over .in}
def: "<-in*" [String, Char] {over .in}
def: "<-in*" [String, String] {over .in}

# As `where`, and keeps the collection.
#   8 where* [7 8] → [7, 8] 1
def: "where*" [Item, Coll] {tuck .where}
def: "where*" [Coll, Coll] {tuck .where}
def: "where*" [Char, String] {tuck .where}
def: "where*" [String, String] {tuck .where}

# As `where`, with the collection first.
#   [7 8] <-where 8 → 1
def: "<-where" [Coll, Item] {swap .where}
def: "<-where" [Coll, Coll] {swap .where}
def: "<-where" [String, Char] {swap .where}
def: "<-where" [String, String] {swap .where}

# As `<-where`, and keeps the collection.
#   "cat" <-where* "at" → "cat" 1
def: "<-where*" [Coll, Item] {over .where}
def: "<-where*" [Coll, Coll] {over .where}
def: "<-where*" [String, Char] {over .where}
def: "<-where*" [String, String] {over .where}

# As `insert`, with the index before the item.
#   [1 3] >>nth 1 2 → [1, 2, 3]
def: ">>nth" [Coll, Int, Any] {swap .insert}
def: ">>nth" [String, Int, Char] {swap .insert}
def: ">>nth" [String, Int, String] {swap .insert}

## Asking about objects

# Whether an Object's type word finds it right. The Object stays as it is.
#   ($ Int_obj [] 1.5 $) check_obj? → ($ Int_obj [] 1.5 $) false
def: "check_obj?" [Object] {dup .check_obj .good? nip}

# Marks an Object bad unless `x_obj?` is true of it.
#   ($ T [] 1 $) x_obj \String? → bad(Object)
def: "x_obj" [Object, Word] {.x_obj? .not {.>bad} .iff}

## Short names

# Prints a space.
#   1 print sp 2 print →
#   prints 1 2
def: "sp" [] {`\032 .emit}

# Prints a newline.
#   1 print cr →
#   prints 1\n
def: "cr" [] {`\n .emit}

# The same as `extract`.
#   [7 8 9] <nth -1 → [7, 8] 9
def: "<nth" [Coll, Int] {.extract}
def: "<nth" [String, Int] {.extract}

# The same as `drop_err`.
#   1 / 0 clear_err count_errors → none 0
def: "clear_err" [] {drop_err}
