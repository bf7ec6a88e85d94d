REBOL [
    Title: "Sobel"
    Group: "Neighbourhood"
    Purpose: "Draw edges, light on black"
    Params: [amount: 1.0 [0.0 100.0] "Scales the gradient; 0.25 makes a step of n levels n bright"]
]

gain: amount / 255                      ; luma-slope is 255 times too large

; The slope through x y in the direction dx dy: three lines, weighted 1 2 1.
slope: rebcode [src x y dx dy /local sum i u v p q] [
    set sum 0
    sub.i x dy  sub.i y dx
    repeatz i 3 [
        set u x  sub.i u dx  set v y  sub.i v dy  pick.xy p src u v
        set u x  add.i u dx  set v y  add.i v dy  pick.xy q src u v
        apply p luma-slope [p q]
        add.i sum p
        eq.i i 1  ift [add.i sum p]
        add.i x dy  add.i y dx
    ]
    to-dec sum
    return sum
]

pixel: rebcode [src x y r g b /local across down] [
    apply across slope [src x y 1 0]  mul.d across across
    apply down slope [src x y 0 1]  mul.d down down
    set r across  add.d r down  sqrt r
    mul.d r gain  add.d r 0.5  to-int r
    set g r
    set b r
]
