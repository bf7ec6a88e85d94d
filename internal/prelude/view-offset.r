REBOL [Title: "From pixels to the plane"]

view-offset: rebcode [
    "Returns how far a pixel is from the middle of one axis; the shorter side spans 3 / zoom."
    place [integer!] "x or y"
    extent [integer!] "The picture's size along that axis"
    other [integer!] "Its size along the other"
    zoom [decimal!]
    /local unit
] [
    min.i other extent  to-dec other  mul.d other zoom
    set unit 1.5  div.d unit other
    add.i place place  add.i place 1  sub.i place extent
    to-dec place  mul.d place unit
    return place
]
