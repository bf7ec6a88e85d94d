REBOL [Title: "Change of brightness between pixels"]

luma-slope: rebcode [
    "Returns the luma of q less that of p, times the lower of their alphas."
    p [integer!] q [integer!]
    /local from slope
] [
    apply from luma [p]
    apply slope luma [q]
    sub.i slope from
    lsr p 24  lsr q 24  min.i p q
    mul.i slope p
    return slope
]
