REBOL [
    Title: "Emboss"
    Group: "Neighbourhood"
    Purpose: "Show brightness as grey relief, lit from the top left"
    Params: [depth: 2.0 [-20.0 20.0] "Height of the relief; below 0 it is sunk"]
]

gain: to-integer round depth * 257      ; 65536ths, over the 255 of alpha

pixel: rebcode [src x y r g b /local p q] [
    sub.i x 1  sub.i y 1  pick.xy p src x y
    add.i x 2  add.i y 2  pick.xy q src x y
    apply r luma-slope [p q]
    mul.i r gain  add.i r 32768  asr r 16
    add.i r 128
    set g r
    set b r
]
