# Objects that check themselves, and errors as values. An account may not fall below the limit in its arguments.

def: "Account" [Object] {obj_val* over obj_args first .< iff {>bad}}

def: "print" [Object] {-1 |> a obj_val @>b, "balance {b:.2}" fill print <|}

# A change that would make the account bad is refused, and the account stays as it was.
def: "pay" [Object, Num]
  {-2 |>
    a set_obj (a obj_val - b)
    bad? iff {drop a, set_err: ("cannot pay {b}" fill)}
  <|}

[Account [-50] 100] make_obj
[30 99.5 40 20] each {
  .pay
  count_errors > 0 iff {get_err print "; " print}
  dup print cr}
drop
