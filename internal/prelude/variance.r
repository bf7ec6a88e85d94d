REBOL [Title: "Sample variance"]

variance: rebcode [
    "Returns the sample variance of a decimal vector, which divides by one less than its length."
    x [vector!]
    /local n i v centre squares drift
] [
    length? n x
    lt.i n 2
    ift [do n [make error! join "variance needs at least 2 items, not " n]  exit]
    ; Squaring distances from the mean keeps digits that a large mean would
    ; swamp. Their sum, drift, corrects for the rounding of the mean itself.
    apply centre mean [x]
    set squares 0.0  set drift 0.0
    repeatz i n [pickz v x i  sub.d v centre  add.d drift v  mul.d v v  add.d squares v]
    to-dec n
    mul.d drift drift  div.d drift n  sub.d squares drift  max.d squares 0.0
    sub.d n 1.0  div.d squares n
    return squares
]
