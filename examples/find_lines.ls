#!/usr/bin/env listack
# A small grep. As grep does, it ends with status 0 if it found something, 1 if not, and 2 after trouble.
#
#   examples/find_lines.ls PATTERN FILE…

args len < 2 iff {eprintln: "usage: find_lines.ls PATTERN FILE…", exit_with: 2}

def: "or_give_up" [Any] {bad? iff {get_err eprintln, exit_with: 2}}

1 @>s
args first @>p
args but_first each {
  @>f
  f read_lines or_give_up enumerate each {
    unpack @>l, inc @>n
    l re_match? p or_give_up iff {"{f}:{n}: {l}" fill println, 0 @>s}}}
exit_with: s
