# The system words that are written in Listack itself.
#
# Each has a line of documentation and an example, which `listack doc` shows and the tests run. A word here
# sees only built-in words, whatever a program has defined, and its errors are reported where it was called.

## Applying several actions

# Gathers a data items and b actions into two lists, and evaluates f on them.
#   1 2 {inc} 2 1 {nop} a_b_apply_f → [1, 2] [{inc}]
def_immediate: "a_b_apply_f" [Any, Any, Int, Int, Executable]
  {{swap {.enlist} dip swap {.enlist} dip} dip .eval}
