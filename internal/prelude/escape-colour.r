REBOL [Title: "Smooth colouring of escape-time fractals"]

escape-colour: rebcode [
    "Returns the pixel for an orbit of z * z + c: black unless size is over 256."
    turn [integer!] "Turns taken"
    size [decimal!] "The squared length of z after them"
    /local c
] [
    pack c 0 0 0 255
    gt.d size 256.0
    ift [
        ; How far z overshot gives a fraction of a turn, which hides the bands.
        log-e size  log-e size  mul.d size 1.4426950408889634
        to-dec turn  add.d turn 3.0  sub.d turn size
        max.d turn 0.0  sqrt turn  mul.d turn 0.16  sub.d turn 0.2
        apply c cycle-colour [turn]
    ]
    return c
]
