REBOL [Title: "One pass of a separable filter"]

mix-line: rebcode [
    "Returns the alpha-weighted mean of a line of pixels centred on x y."
    image [image!] x [integer!] y [integer!]
    dx [integer!] "Step from one pixel to the next" dy [integer!]
    weights [vector!] "An odd number of integers that total 1 to 32768"
    /local count i w c r g b a sum-r sum-g sum-b sum-a total
] [
    length? count weights
    set i count  lsr i 1  mul.i i dx  sub.i x i
    set i count  lsr i 1  mul.i i dy  sub.i y i
    set sum-r 0  set sum-g 0  set sum-b 0  set sum-a 0  set total 0
    repeatz i count [
        pickz w weights i  add.i total w
        pick.xy c image x y
        unpack r g b a c
        mul.i a w  add.i sum-a a
        mul.i r a  add.i sum-r r
        mul.i g a  add.i sum-g g
        mul.i b a  add.i sum-b b
        add.i x dx  add.i y dy
    ]
    apply c weighted-pixel [sum-r sum-g sum-b sum-a total]
    return c
]
