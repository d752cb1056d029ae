7 / 2  7 // 2  -7 % 2  7.9 /% 2.9                   # → 3.5 3 -1 3 1
2 ^ 62  -1 ^ 99_999_999_999  0 ^ 0  2 pow 0.5 ~= sqrt2   # → 4611686018427387904 -1 1 true
{1 + 2} * {2 + 2}  {9} sqrt  {5} - 1                # → 12 3.0 4
2.5 round  -2.5 >round  7 floor                     # → 3.0 -3 7
-9_223_372_036_854_775_808.0 >int                   # → -9223372036854775808
9_007_199_254_740_993 > 9_007_199_254_740_992.0     # → true
1 max 1.0  1.0 min 1                                # → 1.0 1
1 bit_<< 63  -8 bit_>> 1                            # → -9223372036854775808 -4

9_223_372_036_854_775_807 inc                       # → none  # fails: does not fit in an Int
9_223_372_036_854_775_808.0 >int                    # → none  # fails: does not fit in an Int
2 ^ 64  2 ^ -1                                      # → none none  # fails: does not fit  # fails: is negative
1 /% 0                                              # → none none  # fails: division by zero
8 root 0                                            # → none  # fails: division by zero
-1 sqrt  0 ln                                       # → bad(Float) bad(Float)  # fails: not a number  # fails: infinite
1 bit_<< 64                                         # → none  # fails: only by 0 to 63
1 max "a"                                           # → 1 "a"  # fails: no variant of `max`
