REBOL [Title: "Root"]

root.d: rebcode [
    "Returns the nth root of x. A negative x has one only if n is odd."
    x [number!] n [number!]
    /local sign y t change
] [
    to-dec x  to-dec n
    set sign 1.0
    set t n  mul.d t 0.5  floor t  add.d t t  set y n  sub.d y t
    eq.d y 1.0
    ift [lt.d x 0.0  ift [neg.d x  set sign -1.0]]
    set t 1.0  div.d t n
    set y x  pow y t
    ; 1 / n was rounded, and a step of Newton's method mends that. At zero or
    ; infinity the step is not small, and is left out.
    ; x is divided by the power in two parts, since the whole could be subnormal.
    set t n  mul.d t 0.5  floor t
    set change y  pow change t  div.d x change
    neg.d t  add.d t n  sub.d t 1.0
    set change y  pow change t  div.d x change
    sub.d x y  div.d x n
    set change x  abs.d change  mul.d change 1e12
    lt.d change y  ift [add.d y x]
    mul.d y sign
    return y
]
