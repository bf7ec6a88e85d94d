REBOL [Title: "Factorial"]

factorial.d: rebcode [
    "Returns n! as a decimal: exact up to 22, infinite from 171, NaN below 0."
    n [integer!]
    /local i product
] [
    set product 1.0
    lt.i n 0  ift [neg.d product  sqrt product]
    min.i n 171
    repeat i n [to-dec i  mul.d product i]
    return product
]
