REBOL [
    Title: "Pixelate"
    Group: "Geometry"
    Purpose: "Replace squares by their mean colour"
    Params: [size: 12 [1 10000] "Side of a square, in pixels"]
]

; The alpha-weighted mean of up to size pixels from x y on, of which only
; left remain before the picture ends.
average: rebcode [src x y dx dy left /local i c r g b a red green blue alpha] [
    set red 0  set green 0  set blue 0  set alpha 0
    min.i left size
    repeatz i size [
        pick.xy c src x y  unpack r g b a c
        gteq.i i left  ift [set a 0]
        mul.i r a  mul.i g a  mul.i b a
        add.i red r  add.i green g  add.i blue b  add.i alpha a
        add.i x dx  add.i y dy
    ]
    apply c weighted-pixel [red green blue alpha left]
    return c
]

shrink-down: rebcode [src x y /local c] [
    mul.i y size  height? c src  sub.i c y
    apply c average [src x y 0 1 c]
    return c
]

shrink-across: rebcode [src x y /local c] [
    mul.i x size  width? c src  sub.i c x
    apply c average [src x y 1 0 c]
    return c
]

enlarge: rebcode [src x y /local c] [
    div.i x size  div.i y size
    pick.xy c src x y
    return c
]

squares: func [pixels] [to-integer round/ceiling pixels / size]

main: func [src width height /local small] [
    small: map-pixels/size :shrink-down src as-pair width squares height
    small: map-pixels/size :shrink-across small as-pair squares width squares height
    map-pixels/size :enlarge small src/size
]
