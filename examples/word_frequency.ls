# The commonest words of standard input, which may be of any size.
#
#   listack examples/word_frequency.ls [HOW_MANY] < book.txt

args append "10" first >num @>n

[] >map @>c
each_line: {lower re_find_all "[\\w']+" each {@>w, c update w {or_else 0 + 1} @>c}}

c pairs sort_by {last negate} take n each {unpack @>k @>w, "{w:<12}{k:>6}" fill println}
