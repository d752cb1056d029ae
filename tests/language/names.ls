# Variants are tried in order of definition, and Otherwise last.
def: "kind" [Otherwise] {drop "other"}
def: "kind" [Int] {drop "int"}
def: "kind" [Num] {drop "number"}
[1 1.5 `a] map {kind}                               # → ["int", "number", "other"]
def: "one" [] {1}  def: "one" [] {2}  one           # → 2
def: "f1" [Int] {}  def: "f1" [Int, Int] {}         # fails: the variants of `f1` have arity 1, but this one has 2
create_type: "Key" [Int, String]  def: "key" [Key] {type}  1 key "a" key   # → "Int" "String"

# Core words can be extended, and system words shadowed.
def: "*" [List, Int] {times {dup} drop}  [1] * 2  2 * 3   # → [1] [1] 6
def: "len" [Bool] {drop 99}  true len  [7] len      # → 99 1
def: "len" [Any] {drop 99}  [7] len*                # → [7] 1
def: "+" [Int, Int] {.-}  1 + 2                     # → 3  # fails: could never run
def: "max" [] {7}  max  1 max;system 2              # → 7 2
def: "each" [] {}  [1 2] apply_each [{inc}]         # → 2 3
def: "sum" [Int, Int] {.+}  1 sum 2                 # → 3
def: "Map" [] {5}  Map                              # → 5
create_type: "Map" [List]  def: "size" [Map] {len}  [1 2] size   # → 2

create_type: "dup" [Int]  1 dup                     # → 1 1  # fails: the core word `dup` cannot become a type

# A program written for the manual never notices the library.
def: "sum" [Int] {drop "int"}  def: "sum" [Otherwise] {drop "other"}  [1 2] sum  [1 2] sum;system   # → "other" 3
def: "take" [Otherwise] {drop "mine"}  1 take 2     # → "mine" 2
def: "upper" [Char] {- 32}  "a" upper               # → "a"  # fails: `upper` takes [Char]
def: "keys" [] {1}  "keys" word_def  "keys" free  [] >map keys   # → [{"keys;default" [] {1}}] []
def: "Map" [Object] {}  [Map [] 1] make_obj         # → ($ Map [] 1 $)
[Map [] 1] make_obj                                 # → bad(Object)

# A program's own sugar is no item, wherever it stands.
def_sugar: "by"  [1 by [by 2]] {3 by} \(by 4) [\by]   # → [1, [2]] {3} (4) [\by]
def_sugar: "gives"  2 match [[1 gives "one"] [2 gives "two"]]   # → "two"

# A variable hides a word, until it is freed.
9 init "inc"  1 inc  "inc" free  inc                # → 1 10

# A definition in the middle of a loop
def: "step" [Int] {+ 1}
0 3000 times* {= 1000 iff {def: "step" [Int] {+ 10}} step}   # → 12000

# Namespaces and imports
_set_namespace: "old"  def: "id" [] {1}
_set_namespace: "new"  def: "id" [] {2}
_reset_namespace  id  id;old                        # → 2 1
def: "max" [] {1}  "max;default" word_def           # → [{"max;default" [] {1}}]
"shapes.ls" write_file 'def: "area" [Num] {sqr}'  import: "shapes"  3 area  4 area;shapes   # → 9 16
"ring.ls" write_file 'import: "ring"'  import: "ring"   # fails: ring
