REBOL [Title: "One pass of dilation or erosion"]

line-extreme: rebcode [
    "Returns the greatest or least of each alpha-weighted channel along a line centred on x y."
    image [image!] x [integer!] y [integer!]
    dx [integer!] "Step from one pixel to the next" dy [integer!]
    radius [integer!]
    greatest [integer!] "1 for the greatest, 0 for the least"
    /local i c r g b a best-r best-g best-b best-a
] [
    set i radius  mul.i i dx  sub.i x i
    set i radius  mul.i i dy  sub.i y i
    sett greatest
    either [set best-a 0] [set best-a 65025]
    set best-r best-a  set best-g best-a  set best-b best-a
    add.i radius radius  add.i radius 1
    loop radius [
        pick.xy c image x y
        unpack r g b a c
        mul.i r a  mul.i g a  mul.i b a
        sett greatest
        either [
            max.i best-r r  max.i best-g g  max.i best-b b  max.i best-a a
        ] [
            min.i best-r r  min.i best-g g  min.i best-b b  min.i best-a a
        ]
        add.i x dx  add.i y dy
    ]
    apply c weighted-pixel [best-r best-g best-b best-a 1]
    return c
]
