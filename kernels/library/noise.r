REBOL [
    Title: "Noise"
    Group: "Generators"
    Purpose: "Draw clouds of fractal value noise"
    Params: [
        size: 96 [1 16384] "Width of the largest features, in pixels"
        octaves: 5 [1 12] "Layers, each twice as fine and half as strong"
        pattern: 0 "Each number gives different clouds"
    ]
]

first-step: to-integer 65536 / size     ; places are in 65536ths of a cell
total: to-integer (power 2 octaves) - 1 * 16

; A repeatable value from 0 to 4095 for a corner of the grid.
corner: rebcode [i j layer /local h] [
    mul.i i 374761393  mul.i j 668265263  add.i j layer  add.i i j
    set h i  lsr h 13  xor i h
    mul.i i 1274126177  lsr i 20
    return i
]

; From a to b along an S-curve, by the fraction of a cell in place.
ease: rebcode [a b place /local s] [
    and place 65535  lsr place 6
    set s place  mul.i s -2  add.i s 3072  mul.i s place  mul.i s place  lsr s 18
    sub.i b a  mul.i b s  asr b 12  add.i a b
    return a
]

pixel: rebcode [x y /local sum layer i j i2 j2 left right below] [
    mul.i x first-step  mul.i y first-step
    set sum 0
    set layer pattern  mul.i layer 1013904223
    loop octaves [
        set i x  lsr i 16  set i2 i  add.i i2 1
        set j y  lsr j 16  set j2 j  add.i j2 1
        apply left corner [i j layer]  apply below corner [i j2 layer]
        apply left ease [left below y]
        apply right corner [i2 j layer]  apply below corner [i2 j2 layer]
        apply right ease [right below y]
        apply left ease [left right x]
        add.i sum sum  add.i sum left
        ; The shift keeps the layers' grids from lining up.
        add.i x x  add.i x 21001  add.i y y  add.i y 40503  add.i layer 1640531527
    ]
    div.i sum total
    pack sum sum sum sum 255
    return sum
]
