# The Mandelbrot set, shaded by how soon each point escapes.

" .:-=+*#" init "shades"

# The number of rounds for which a + bi stays near the origin, up to 21.
def: "rounds" [Float, Float]
  {-2 |>
    0.0 @>x, 0.0 @>y
    0 {dup < 21 and {x sqr + (y sqr) <= 4}} while {
      x sqr - (y sqr) + a
      2 * x * y + b @>y
      @>x inc}
  <|}

-6 range 6 each {
  / 6 @>b
  -32 range 8 map {/ 16 rounds b // 3 shades swap .nth} join "" println}
