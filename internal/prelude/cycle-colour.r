REBOL [Title: "A palette that repeats"]

palette: make vector! [integer! 32 1024]

; Each channel is a cosine wave, a little ahead of the one before.
wave: rebcode [i phase] [
    to-dec i  div.d i 1024.0  add.d i phase  mul.d i 6.283185307179586
    cos i  mul.d i -127.5  add.d i 128.0  to-int i
    return i
]

fill-palette: rebcode [/local i r g b] [
    repeatz i 1024 [
        apply r wave [i 0.0]  apply g wave [i 0.1]  apply b wave [i 0.2]
        pack r r g b 255
        pokez palette i r
    ]
]
fill-palette

cycle-colour: rebcode [
    "Returns a pixel from a cycle of blue, white, orange and black that repeats at each whole t."
    t [decimal!]
] [
    mul.d t 1024.0  floor t  to-int t  and t 1023
    pickz t palette t
    return t
]
