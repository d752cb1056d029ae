# A calculator that knows precedence, which Listack itself does not. Dijkstra's shunting yard turns each line of
# standard input into postfix Listack, and that is run.
#
#   echo "2 + 3 * (4 - 1)" | listack examples/calculator.ls

>map([["(" 0] ["+" 1] ["-" 1] ["*" 2] ["/" 2]]) init "precedence"

# Operators wait on the global stack W. This releases those that bind at least so tightly.
def: "release" [Int]
  {@>p, {@?W > 0 and {precedence at W >= p}} while {"." + @<W}}

def: "shunt" [String]
  {case* [
    [{num_string?} {}]
    [{= "("} {@>W}]
    [{= ")"} {drop 1 release @<W drop}]
    [{drop true} {@>o, precedence at o release, o @>W}]]}

def: "postfix" [String]
  {prepend "(" append ")" re_find_all "[0-9.]+|[-+*/()]" map {shunt} join " "}

each_line: {postfix dup print " → " print, parse eval println}
