# Symbolic differentiation by multiple dispatch. An expression is a number, the word x, or [left operator right].

def: "node" [Any, String, Any] {3 enlist}

# These build a sum or a product, and leave out what adds 0 or multiplies by 1.
def: "plus" [Num, Num] {.+}
def: "plus" [Any, Any] {-2 |> a = 0 if {b} {b = 0 if {a} {node(a "+" b)}} <|}

def: "by" [Num, Num] {.*}
def: "by" [Any, Num] {swap .by}
def: "by" [Num, Any] {-2 |> a match [[0 {0}] [1 {b}]] bad? iff {drop node(a "*" b)} <|}
def: "by" [Any, Any] {"*" swap .node}

def: "derive" [Num] {drop 0}
def: "derive" [Word] {drop 1}
def: "derive" [List]
  {unpack -3 |>
    b >string match [
      ["+" {a derive plus (c derive)}]
      ["*" {a derive by c plus (a by (c derive))}]]
  <|}

def: "written" [List] {map {written} join " " prepend "(" append ")"}
def: "written" [Any] {>string}

[[x + 7], [x * x], [[3 * x] + [x * [x * x]]]] each {
  dup written print "' = " print, derive written println}
