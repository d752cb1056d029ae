args  "NO_SUCH_VARIABLE" get_env                    # → [] none
1 get_env                                           # → 1  # fails: no variant of `get_env`
"done" println 7 exit_with "never" println          # prints: done\n  # status: 7
256 exit_with 1                                     # → 1  # fails: outside 0 to 255
[1 "a"] eprint "!" eprintln                         # status: 0  # fails: [1, a]!
eprint eprintln                                     # fails: `eprint` takes 1  # fails: `eprintln` takes 1
now 0.02 sleep now swap .- >= 0.019                 # → true
-1 sleep                                            # fails: cannot wait for -1 seconds

1 range 200 map {drop random} all? {dup >= 0 swap < 1 .and}   # → true
3 seed_random  1 range 200 map {drop -1 random_int 1} unique sort   # → [-1, 0, 1]
5 seed_random random  5 seed_random random .=  random = (random)    # → true false
-9_223_372_036_854_775_807 dec random_int 9_223_372_036_854_775_807 type   # → "Int"
2 random_int 1                                      # → none  # fails: there is no Int from 2 up to 1
1.5 seed_random                                     # → 1.5  # fails: no variant of `seed_random`

true assert  [1] assert_eq [1]  none assert_eq none # →
false assert                                        # fails: expected true, found false
true >bad assert                                    # fails: expected true, found bad(Bool)
[1 "a"] assert_eq [1.0 "a"]                         # fails: expected [1.0, "a"], found [1, "a"]
none assert_eq nil                                  # fails: expected nil, found none
