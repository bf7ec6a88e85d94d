REBOL [Title: "Brightness of a pixel"]

luma: rebcode [
    "Returns a pixel's brightness, 0 to 255, by Rec. 601."
    pixel [integer!]
    /local r g b a
] [
    unpack r g b a pixel
    mul.i r 19595  mul.i g 38470  mul.i b 7471      ; 0.299, 0.587 and 0.114, times 65536
    add.i r g  add.i r b
    add.i r 32768  lsr r 16
    return r
]
