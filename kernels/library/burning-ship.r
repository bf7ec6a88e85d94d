REBOL [
    Title: "Burning ship"
    Group: "Generators"
    Purpose: "Draw the burning ship fractal"
    Params: [
        centre-x: -1.757 "Real part at the middle of the picture"
        centre-y: -0.035 "Imaginary part there; it grows downwards, to keep the ship upright"
        zoom: 28.0 [0.001 1e15] "At 1 the shorter side spans 3, and shows the whole set"
        turns: 128 [1 10000000] "Most turns for a point"
    ]
]

; As mandelbrot, but z is folded into the first quadrant before it is squared.
pixel: rebcode [x y width height /local cx cy zx zy xx yy size turn] [
    apply cx view-offset [x width height zoom]  add.d cx centre-x
    apply cy view-offset [y height width zoom]  add.d cy centre-y
    set zx 0.0  set zy 0.0  set xx 0.0  set yy 0.0  set size 0.0
    repeat turn turns [
        add.d zy zy  mul.d zy zx  abs.d zy  add.d zy cy
        set zx xx  sub.d zx yy  add.d zx cx
        set xx zx  mul.d xx zx  set yy zy  mul.d yy zy
        set size xx  add.d size yy
        gt.d size 256.0  breakt
    ]
    apply turn escape-colour [turn size]
    return turn
]
