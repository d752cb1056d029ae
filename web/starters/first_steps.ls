# This is 9, not 7.
# Press Step to see why.

1 + 2 * 3
