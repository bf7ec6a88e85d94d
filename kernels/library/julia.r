REBOL [
    Title: "Julia set"
    Group: "Generators"
    Purpose: "Draw the Julia set of a point c"
    Params: [
        c-x: -0.8 "Real part of c"
        c-y: 0.156 "Imaginary part of c"
        centre-x: 0.0 "Real part at the middle of the picture"
        centre-y: 0.0 "Imaginary part there"
        zoom: 1.3 [0.001 1e15] "At 1 the shorter side spans 3"
        turns: 400 [1 10000000] "Most turns for a point"
    ]
]

; z becomes z * z + c, as in mandelbrot, but here the pixel gives the first z.
pixel: rebcode [x y width height /local zx zy xx yy size turn] [
    apply zx view-offset [x width height zoom]  add.d zx centre-x
    apply zy view-offset [y height width zoom]  neg.d zy  add.d zy centre-y
    set size 0.0
    repeatz turn turns [
        set xx zx  mul.d xx zx  set yy zy  mul.d yy zy
        set size xx  add.d size yy
        gt.d size 256.0  breakt
        add.d zy zy  mul.d zy zx  add.d zy c-y
        set zx xx  sub.d zx yy  add.d zx c-x
    ]
    apply turn escape-colour [turn size]
    return turn
]
