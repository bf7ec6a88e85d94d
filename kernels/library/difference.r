REBOL [
    Title: "Difference"
    Group: "Two inputs"
    Purpose: "Show where a second picture (--with) differs; black where it does not"
    Edge: transparent
    Params: [gain: 1 [1 255] "Multiplies the differences, to show small ones"]
]

; Channels count as much as their alpha, so hidden colour is no difference,
; while a difference in alpha shows in every channel.
apart: rebcode [v alpha v2 alpha2] [
    mul.i v alpha  mul.i v2 alpha2
    sub.i v v2  abs.i v  add.i v 127  div.i v 255
    sub.i alpha alpha2  abs.i alpha
    max.i v alpha  mul.i v gain
    return v
]

pixel: rebcode [src2 x y r g b a /local c r2 g2 b2 a2] [
    pick.xy c src2 x y
    unpack r2 g2 b2 a2 c
    apply r apart [r a r2 a2]
    apply g apart [g a g2 a2]
    apply b apart [b a b2 a2]
    set a 255
]
