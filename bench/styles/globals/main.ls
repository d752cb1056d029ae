# Churns two global stacks, in prefix form.
1 @>s  0 @>t
times: (get_line >num) {
  times: 100 {%: (*: s 48_271) 2_147_483_647 dup @>s @>A}
  while: {>: @?A 0} {@<A dup % 2 = 0 if {@>B} {+ t % 1_000_003 @>t}}
  while: {>: @?B 0} {@<B // 2 + t % 1_000_003 @>t}}
println: t
