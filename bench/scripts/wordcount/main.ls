# Counts the words of N megabytes of made-up text, and then those of the rest of standard input.
# To time a real file: (echo 0; cat FILE) | listack main.ls
def: "count_words" [String]
  {string>list_word each {
    @>w
    c put w (c at w none? if {drop 1} {inc}) @>c}}

def: "random_word" []
  {s * 48_271 % 2_147_483_647 @>s
  "word" + (s % 20_000 // (s % 7 + 1) + 10_000 >string)}

get_line >num @>n
1 @>s
1 range 10_000 map {drop 1 range 10 map {drop random_word} list_word>string_space} @>t

[] >map @>c
n times {t each {count_words}}
each_line: {count_words}
c values map {sqr} sum + (c len) println
