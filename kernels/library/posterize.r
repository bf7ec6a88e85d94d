REBOL [
    Title: "Posterize"
    Group: "Colour"
    Purpose: "Round each channel to a few levels"
    Params: [levels: 4 [2 256] "Values left in each channel"]
]

steps: levels - 1
half: to-integer steps / 2

; Division by a parameter is cheap: to the compiler it is a constant.
snap: rebcode [v] [
    mul.i v steps  add.i v 127  div.i v 255         ; the nearest step
    mul.i v 255  add.i v half  div.i v steps        ; and its value
    return v
]

pixel: rebcode [r g b] [
    apply r snap [r]
    apply g snap [g]
    apply b snap [b]
]
