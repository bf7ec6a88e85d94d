REBOL [
    Title: "Mandelbrot set"
    Group: "Generators"
    Purpose: "Draw the Mandelbrot set"
    Params: [
        centre-x: -0.65 "Real part at the middle of the picture"
        centre-y: 0.0 "Imaginary part there"
        zoom: 1.2 [0.001 1e15] "At 1 the shorter side spans 3"
        turns: 256 [1 10000000] "Most turns for a point; deep zooms need more"
    ]
]

; z becomes z * z + c, from 0, until it escapes. Lanes that have escaped wait
; for their neighbours.
pixel: rebcode [x y width height /local cx cy zx zy xx yy size turn] [
    apply cx view-offset [x width height zoom]  add.d cx centre-x
    apply cy view-offset [y height width zoom]  neg.d cy  add.d cy centre-y
    set zx 0.0  set zy 0.0  set xx 0.0  set yy 0.0  set size 0.0
    repeat turn turns [
        add.d zy zy  mul.d zy zx  add.d zy cy
        set zx xx  sub.d zx yy  add.d zx cx
        set xx zx  mul.d xx zx
        set yy zy  mul.d yy zy
        set size xx  add.d size yy
        gt.d size 256.0
        breakt
    ]
    apply turn escape-colour [turn size]
    return turn
]
