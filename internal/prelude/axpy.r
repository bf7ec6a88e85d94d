REBOL [Title: "Scaled vector addition"]

axpy: rebcode [
    "Adds a times x to y, and returns y."
    a [number!] x [vector!] y [vector!]
    /local n m i v w
] [
    length? n x  length? m y
    neq.i n m
    ift [do n [make error! rejoin ["axpy needs vectors of one length, not " n " and " m]]  exit]
    to-dec a
    repeatz i n [pickz v x i  mul.d v a  pickz w y i  add.d v w  pokez y i v]
    return y
]
