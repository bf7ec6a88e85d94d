REBOL [
    Title: "Sepia"
    Group: "Colour"
    Purpose: "Tone like an old photograph"
]

; Weights are in 1024ths, since integers fill twice as many lanes as decimals.
mix: rebcode [r g b wr wg wb] [
    mul.i r wr  mul.i g wg  mul.i b wb
    add.i r g  add.i r b
    add.i r 512  lsr r 10
    return r
]

; Applied rebcode is inlined, and the output is clamped to 0..255.
pixel: rebcode [r g b /local red green] [
    apply red   mix [r g b 402 787 194]
    apply green mix [r g b 357 702 172]
    apply b     mix [r g b 279 547 134]
    set r red
    set g green
]
