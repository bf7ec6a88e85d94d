REBOL [Title: "Binary logarithm"]

log-2.d: rebcode [
    "Returns the logarithm of x to base 2; exact for powers of 2."
    x [number!]
    /local whole scale
] [
    to-dec x
    ; The nearest power of 2 is taken out first, since that costs no rounding.
    set whole x  log-e whole  mul.d whole 1.4426950408889634  add.d whole 0.5  floor whole
    max.d whole -1074.0  min.d whole 1023.0
    set scale 2.0  pow scale whole
    div.d x scale  log-e x  mul.d x 1.4426950408889634
    add.d x whole
    return x
]
