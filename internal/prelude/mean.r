REBOL [Title: "Arithmetic mean"]

mean: rebcode [
    "Returns the mean of a decimal vector."
    x [vector!]
    /local n i v sum
] [
    length? n x
    eq.i n 0
    ift [do n [make error! "mean needs at least 1 item"]  exit]
    set sum 0.0
    repeatz i n [pickz v x i  add.d sum v]
    to-dec n  div.d sum n
    return sum
]
