REBOL [
    Title: "Unsharp mask"
    Group: "Neighbourhood"
    Purpose: "Sharpen by adding what a blur would take away"
    Params: [
        sigma: 1.5 [0.0 100.0] "Size of the detail, in pixels"
        amount: 1.0 [0.0 20.0] "How much of it to add"
        threshold: 0 [0 255] "Smaller differences, such as grain, are left alone"
    ]
]

weights: gaussian-weights sigma
gain: to-integer round amount * 256
columns: none                           ; the first pass of the blur

down: rebcode [src x y /local c] [apply c mix-line [src x y 0 1 weights]  return c]

boost: rebcode [v soft /local detail] [
    set detail v  sub.i detail soft
    set soft detail  abs.i soft
    lt.i soft threshold
    ift [return v]
    mul.i detail gain  add.i detail 128  asr detail 8
    add.i v detail
    return v
]

; The blur's second pass and the mask share one trip through memory.
mask: rebcode [x y r g b /local soft soft-r soft-g soft-b soft-a] [
    apply soft mix-line [columns x y 1 0 weights]
    unpack soft-r soft-g soft-b soft-a soft
    apply r boost [r soft-r]
    apply g boost [g soft-g]
    apply b boost [b soft-b]
]

main: func [src] [
    columns: map-pixels :down src
    map-pixels :mask src
]
