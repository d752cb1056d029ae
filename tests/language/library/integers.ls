7 mod 3  -7 mod 3  7 mod -3  -7 mod -3  -9_223_372_036_854_775_808 mod -1   # → 1 2 -2 -1 0
-0.5 mod 2  5 mod -1.5  -4.0 mod 2                   # → 1.5 -1.0 0.0
1 mod 0  1.5 mod 0  1 >big mod 0                     # → none none none  # fails: `mod`: division by zero
0 gcd 0  0 gcd -5  -9_223_372_036_854_775_808 gcd 6  0 >big gcd 0  12 >big gcd -18   # → 0 5 2 >big("0") >big("6")
-9_223_372_036_854_775_808 gcd 0                     # → none  # fails: does not fit in an Int
pow_mod(-2, 3, 5)  pow_mod(2, 3, -5)  pow_mod(0, 0, 1)  pow_mod(7, 0, 5)   # → 2 -2 0 1
pow_mod(2, 64, -9_223_372_036_854_775_808)  pow_mod(-2 >big, 3, 5)   # → 0 >big("2")
2 >big ^ 127 - 1 @>p  pow_mod(3, p - 1, p)           # → >big("1")
pow_mod(2, -1, 5)                                    # → none  # fails: the power is negative
pow_mod(2, 1, 0)                                     # → none  # fails: division by zero
" -Z " parse_int 36  "0xFF_ff" parse_int 16  "0b1" parse_int 16  "+11" parse_int 2   # → -35 65535 177 3
"-8000000000000000" parse_int 16                     # → -9223372036854775808
"8000000000000000" parse_int 16                      # → none  # fails: does not fit in an Int
"12" parse_int 2  "" parse_int 10  "--1" parse_int 10   # → none none none  # fails: "12" is no whole number in base 2
"1" parse_int 37                                     # → none  # fails: the base 37 is outside 2 to 36
0 range_by 0 -1  0 range_by 9 10  1 range_by 2 -1    # → [0] [0] []
range_by(-9_223_372_036_854_775_808, 9_223_372_036_854_775_807, 9_223_372_036_854_775_807)
# → [-9223372036854775808, -1, 9223372036854775806]
1 range_by 5 0                                       # → none  # fails: the step is 0
range_by(-9_223_372_036_854_775_808, 9_223_372_036_854_775_807, 1)   # fails: memory limit  # status: 3

# Bigs
" +1_000 " >big dup type swap dup print Big? nip     # prints: 1000  # → "Big" true
"1.5" >big  "" >big  "1_" >big                       # → none none none  # fails: "1.5" is no whole number
7 >big @>b  collect: {b + 1, 1 - b, b * b, b // 2, -9 % b, -9 mod b, b ^ 2, 2 ^ b} dup map {type} unique swap >string
# → ["Big"] "[8, -6, 49, 3, -2, 5, 49, 128]"
-7 >big @>b  collect: {b inc, b dec, b sqr, b abs, b negate, b floor, b /% 2} dup map {type} unique swap >string
# → ["Big"] "[-6, -8, 49, 7, 7, -7, -3, -1]"
7 >big @>b  b + 0.5  b / 2  b >int  b >float  b sqr sqrt  b mod 2.5   # → 7.5 3.5 7 7.0 7.0 2.0
10 >big ^ 400 @>b  b * 3 / b  b > 1e300  b max 1 = b # → 3.0 true true
10 >big ^ 400 @>b  b log 10 ~= 400  b ln >int       # → true 921
"99999999999999999999" >num                          # → none  # fails: `>big` reads it
10 >big ^ 400 >float                                 # → bad(Float)  # fails: infinite
2 >big ^ 63 >int                                     # → none  # fails: does not fit in an Int
1 >big // 0  1 >big / 0  1 >big /% 0                 # → none none none none  # fails: division by zero
2 >big ^ -1                                          # → none  # fails: the power -1 is negative
-1 ^ (10 >big ^ 30 + 1)  0 >big ^ 0                  # → >big("-1") >big("1")
2 ^ (10 >big ^ 30)                                   # fails: memory limit  # status: 3
5 >big = 5  5 >big == 5  5 >big < 5.5  0 >big >bool  0 >big <=> {1} {2} {3}   # → true false true false 2
[9_223_372_036_854_775_807 1] append (1 >big) sum    # → >big("9223372036854775809")
[3 1.5] append (2 >big) sort                         # → [1.5, >big("2"), 3]
0 1 range 60 each {@>n n = 30 iff {>big} * 3 + n} >string   # → "31793368706412152635720824870"
9_223_372_036_854_775_807 + 1                        # → none  # fails: `>big`
>map([["a", >big("12")]]) at "a" + 1                 # → >big("13")
"[-1234567890123456789012, 1e30, -0]" from_json      # → [>big("-1234567890123456789012"), 1e+30, 0]
10 >big ^ 400 dup >json from_json .==                # → true
def: "kind" [Big] {drop "big"} def: "kind" [Num] {drop "num"} 1 >big kind 1 kind   # → "big" "num"
def: "Big" [] {"mine"} Big                           # → "mine"
create_type: "Big" [String] def: "size" [Big] {len} "abc" size   # → 3
