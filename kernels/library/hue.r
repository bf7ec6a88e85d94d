REBOL [
    Title: "Hue"
    Group: "Colour"
    Purpose: "Turn colours round the colour wheel"
    Params: [angle: 60.0 [-360.0 360.0] "Degrees; 120 takes red to green"]
]

; A rotation about the grey axis: each channel takes a share, in 4096ths, of
; itself and of the channels before and after it.
share: func [degrees] [to-integer round 2 * (cosine degrees) + 1 / 3 * 4096]
before: share angle - 120
after: share angle + 120
own: 4096 - before - after

turn: rebcode [previous v following] [
    mul.i previous before  mul.i v own  mul.i following after
    add.i v previous  add.i v following
    add.i v 2048  asr v 12
    return v
]

pixel: rebcode [r g b /local red green] [
    apply red   turn [b r g]
    apply green turn [r g b]
    apply b     turn [g b r]
    set r red
    set g green
]
