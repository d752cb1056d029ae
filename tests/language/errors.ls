# The program goes on, and the report has the place, what was found and what would fit.
1 nonsense 2                                        # → 1 2  # fails: unknown word `nonsense`  # fails: :1:3
[2 1] revrse                                        # → [2, 1]  # fails: did you mean `reverse`?
5 reverse                                           # → 5  # fails: no variant of `reverse` takes [Int]
                                                    # fails: `reverse` takes [Coll] or [String]
1 .+                                                # → 1  # fails: takes 2 arguments, but the stack has only [Int]
7 true + 1                                          # → 7  # fails: no variant of `+` takes [Bool, Int]
def: "broken" [] {
  1 // 0}
broken                                              # → none  # fails: :2:5  # fails: division by zero
@>total                                             # fails: unknown variable `total`
@>x                                                 # fails: there is nothing to store in `x`

# Suggestions are of the kind that was wanted.
0 init "sup"  1 @>sum                               # → 1  # fails: did you mean `sup`?
ture                                                # fails: did you mean `true`?
def: "twice" [Strnig] {}                            # fails: did you mean `String`?
create_type: "Point" [List]  Piont                  # fails: did you mean `Point`?
5 @>n  n-1                                          # fails: did you mean `n - 1`?
0 init "low"  low<=h                                # fails: did you mean `low <= h`?

# An error inside a system word is reported where that was called.
[]
  <nth 0                                            # → bad(List) none  # fails: :2:3  # fails: `<nth`: the List is empty

# Words that a program has made have a place too.
"zork" >word eval                                   # fails: -e:1:8
[] "first" word_def first last eval                 # → none  # fails: -e:1:12

# The log
set_err: "one"  set_err: "two"  get_err copy_err count_errors   # → "two" "one" 1  # fails: one
1 / 0 clear_errors get_err                          # → none "none"
30_000 times {1 / 0 drop} count_errors              # → 30000  # fails: division by zero
println: "before"  nonsense  println: "after"       # prints: before\nafter\n  # fails: 1 error
