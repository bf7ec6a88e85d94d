REBOL [
    Title: "Vignette"
    Group: "Geometry"
    Purpose: "Darken towards the corners"
    Params: [amount: 0.8 [0.0 1.0] "1 makes the corners black"]
]

depth: amount * 4096

; The squared distance from the middle of one axis: 0 there, 0.5 at the ends.
falloff: rebcode [place extent /local unit] [
    add.i place place  add.i place 1  sub.i place extent  to-dec place
    to-dec extent  set unit 0.5  div.d unit extent  div.d unit extent
    mul.d place place  mul.d place unit
    return place
]

pixel: rebcode [x y width height r g b /local d light] [
    apply d falloff [x width]
    apply light falloff [y height]
    add.d d light
    set light d  mul.d light -2.0  add.d light 3.0      ; an S-curve: d * d * (3 - 2d)
    mul.d light d  mul.d light d  mul.d light depth
    to-int light  neg.i light  add.i light 4096
    mul.i r light  add.i r 2048  lsr r 12
    mul.i g light  add.i g 2048  lsr g 12
    mul.i b light  add.i b 2048  lsr b 12
]
