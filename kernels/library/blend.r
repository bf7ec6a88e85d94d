REBOL [
    Title: "Blend"
    Group: "Two inputs"
    Purpose: "Lay a second picture (--with) over the first"
    Edge: transparent
    Params: [amount: 0.5 [0.0 1.0] "Opacity of the second picture"]
]

opacity: to-integer round amount * 256

pixel: rebcode [src2 x y r g b a /local c r2 g2 b2 a2 rest] [
    pick.xy c src2 x y
    unpack r2 g2 b2 a2 c
    mul.i a2 opacity                                ; how much it covers, of 255 * 256
    set rest 65280  sub.i rest a2
    mul.i a rest  div.i a 255                       ; how much of the first shows
    mul.i r a  mul.i r2 a2  add.i r r2
    mul.i g a  mul.i g2 a2  add.i g g2
    mul.i b a  mul.i b2 a2  add.i b b2
    add.i a a2
    apply c weighted-pixel [r g b a 256]
    return c
]
