REBOL [
    Title: "Rotate"
    Group: "Geometry"
    Purpose: "Turn by any angle; new corners are transparent"
    Edge: transparent
    Params: [
        angle: 90.0 [-360.0 360.0] "Degrees clockwise"
        expand: true "Grow the picture to hold its corners"
    ]
]

c: cosine angle
s: sine angle
; Quarter turns move whole pixels, and lose nothing.
exact: all [zero? angle // 90  any [expand  zero? angle // 180]]
if exact [c: 1.0 * round c  s: 1.0 * round s]

middle: rebcode [extent] [
    sub.i extent 1  to-dec extent  mul.d extent 0.5
    return extent
]

; Each output pixel is turned back, about the middle, to find its source.
turn: rebcode [src x [decimal!] y [decimal!] width height /local u v t] [
    apply t middle [width]  sub.d x t
    apply t middle [height]  sub.d y t
    width? u src  apply u middle [u]
    height? v src  apply v middle [v]
    set t y  mul.d t s  add.d u t  set t x  mul.d t c  add.d u t
    set t y  mul.d t c  add.d v t  set t x  mul.d t s  sub.d v t
    sett exact
    either [to-int u  to-int v  pick.xy t src u v] [sample t src u v]
    return t
]

span: func [along across] [to-integer round/ceiling (along * abs c) + (across * abs s) - 1e-6]

main: func [src width height] [
    map-pixels/size :turn src either expand [as-pair span width height span height width] [src/size]
]
