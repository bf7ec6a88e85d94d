REBOL [
    Title: "Newton fractal"
    Group: "Generators"
    Purpose: "Colour each point by the cube root of 1 that Newton's method finds from it"
    Params: [
        centre-x: 0.0 "Real part at the middle of the picture"
        centre-y: 0.0 "Imaginary part there"
        zoom: 1.0 [0.001 1e15] "At 1 the shorter side spans 3"
        turns: 40 [1 10000000] "Most turns for a point; those that need more are black"
    ]
]

pixel: rebcode [x y width height /local zx zy xx yy scale dx dy step turn t c] [
    apply zx view-offset [x width height zoom]  add.d zx centre-x
    apply zy view-offset [y height width zoom]  neg.d zy  add.d zy centre-y
    set step 1.0
    repeat turn turns [
        ; z moves by (1 / z^2 - z) / 3.
        set xx zx  mul.d xx zx  set yy zy  mul.d yy zy
        set t xx  add.d t yy  mul.d t t  set scale 1.0  div.d scale t
        set dx xx  sub.d dx yy  mul.d dx scale  sub.d dx zx  mul.d dx 0.3333333333333333
        set dy zx  mul.d dy zy  mul.d dy -2.0  mul.d dy scale  sub.d dy zy  mul.d dy 0.3333333333333333
        add.d zx dx  add.d zy dy
        mul.d dx dx  mul.d dy dy  set step dx  add.d step dy
        lt.d step 1e-6  breakt
    ]
    lt.d step 1e-6
    iff [pack c 0 0 0 255  return c]

    ; The root picks a place in the palette, and slow points drift from it. The
    ; last step's size gives a fraction of a turn, which hides the bands.
    max.d step 1e-30  log-e step  neg.d step  log-e step  mul.d step 1.4426950408889634
    to-dec turn  sub.d turn step  mul.d turn 0.025
    mul.d zy 0.385  add.d turn zy  add.d turn 0.45
    apply c cycle-colour [turn]
    return c
]
