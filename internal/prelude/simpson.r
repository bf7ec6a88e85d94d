REBOL [Title: "Integration by Simpson's rule"]

simpson: rebcode [
    "Returns the integral of a function from evenly spaced samples."
    y [vector!] "At least 3 samples"
    step [number!] "Their spacing"
    /local n pairs i v part sum
] [
    length? n y
    lt.i n 3
    ift [do n [make error! join "simpson needs at least 3 samples, not " n]  exit]
    ; Weights are in twelfths: 4 16 4 for each pair of intervals.
    set pairs n  sub.i pairs 1  lsr pairs 1
    set sum 0.0  set i 0
    loop pairs [
        pickz part y i
        add.i i 1  pickz v y i  mul.d v 4.0  add.d part v
        add.i i 1  pickz v y i  add.d part v
        add.d sum part
    ]
    mul.d sum 4.0
    ; An interval left over takes the parabola through the last three samples.
    and n 1  sett n
    iff [
        pickz v y i  mul.d v 8.0  add.d sum v
        pick v y i  sub.d sum v
        add.i i 1  pickz v y i  mul.d v 5.0  add.d sum v
    ]
    to-dec step  mul.d sum step  div.d sum 12.0
    return sum
]
