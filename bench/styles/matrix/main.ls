# The trace of the square of an N by N matrix, held as a list of rows, in named variables.
get_line >num init "size"
0 range< size map {@>i 0 range< size map {* i + 1 % 17 >float}} init "rows"
[] init "square"  [] init "row"  0.0 init "cell"
0 range< size each {@>i
  [] @>row
  0 range< size each {@>j
    0.0 @>cell
    0 range< size each {@>k cell + (rows nth i nth k * (rows nth k nth j)) @>cell}
    row append cell @>row}
  square append row @>square}
0.0 0 range< size each {@>i + (square nth i nth i)} >int println
