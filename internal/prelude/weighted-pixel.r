REBOL [Title: "The last step of mixing pixels"]

weighted-pixel: rebcode [
    "Returns the pixel that alpha-weighted sums stand for."
    r [integer!] "Sum of red * alpha * weight"
    g [integer!] b [integer!]
    a [integer!] "Sum of alpha * weight"
    total [integer!] "Sum of the weights"
    /local half
] [
    max.i a 0
    set half a  lsr half 1
    add.i r half  add.i g half  add.i b half        ; so that division rounds
    set half total  lsr half 1  add.i half a
    max.i a 1
    div.i r a  div.i g a  div.i b a
    div.i half total
    pack r r g b half
    return r
]
