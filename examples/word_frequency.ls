# The commonest words of standard input, which may be of any size.
#
#   listack examples/word_frequency.ls [HOW_MANY] < book.txt

args append "10" first >num @>n

[] >map @>c
each_line: {
  lower re_find_all "[\\w']+" each {
    @>w
    c put w (c at w none? if {drop 1} {inc}) @>c}}

c pairs sort_by {last negate} take n each {"{:<12}{:>6}" swap .format println}
