REBOL [
    Title: "Plasma"
    Group: "Generators"
    Purpose: "Draw interfering waves of colour"
    Params: [
        zoom: 1.0 [0.001 1000.0] "Size of the waves"
        time: 0.0 "Moves the waves; step it to animate"
    ]
]

pixel: rebcode [x y width height /local u v wave sum] [
    apply u view-offset [x width height zoom]  mul.d u 3.0
    apply v view-offset [y height width zoom]  mul.d v 3.0

    ; A wave across, bent by one that runs down.
    set sum v  add.d sum time  sin sum  add.d sum u  sin sum
    ; A wave down, bent by the first.
    set wave v  mul.d wave 1.3  add.d wave sum  sub.d wave time  sin wave
    add.d sum wave
    ; Rings about a point off the centre.
    sub.d u 2.0  mul.d u u  add.d v 1.0  mul.d v v  add.d u v  add.d u 1.0  sqrt u
    mul.d u 1.7  add.d u time  sin u
    add.d sum u

    mul.d sum 0.22  add.d sum 0.4
    apply sum cycle-colour [sum]
    return sum
]
