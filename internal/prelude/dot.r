REBOL [Title: "Dot product"]

dot: rebcode [
    "Returns the sum of the products of two decimal vectors' items."
    x [vector!] y [vector!]
    /local n m i a b sum
] [
    length? n x  length? m y
    neq.i n m
    ift [do n [make error! rejoin ["dot needs vectors of one length, not " n " and " m]]  exit]
    set sum 0.0
    repeatz i n [pickz a x i  pickz b y i  mul.d a b  add.d sum a]
    return sum
]
