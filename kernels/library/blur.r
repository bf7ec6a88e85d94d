REBOL [
    Title: "Gaussian blur"
    Group: "Neighbourhood"
    Purpose: "Blur smoothly"
    Params: [sigma: 3.0 [0.0 1000.0] "Standard deviation, in pixels"]
]

weights: gaussian-weights sigma

; A wide blur changes slowly, so it is worked out only at every step-th pixel
; and filled in between. Its cost then stops growing with sigma.
step: either sigma > 10 [to-integer round/ceiling sigma / 4] [1]
spacing: 1.0 / step
points: func [pixels] [1 + to-integer round/ceiling pixels - 1 / step]

; The filter is separable: a pass down and a pass across do the work of a
; square. mix-line weights pixels by alpha, so hidden colour leaves no halo.
down: rebcode [src x y /local c] [
    mul.i y step
    apply c mix-line [src x y 0 1 weights]
    return c
]

across: rebcode [src x y /local c] [
    mul.i x step
    apply c mix-line [src x y 1 0 weights]
    return c
]

fill-in: rebcode [src x [decimal!] y [decimal!] /local c] [
    mul.d x spacing  mul.d y spacing
    sample c src x y
    return c
]

main: func [src width height /local image] [
    image: map-pixels/size :down src as-pair width points height
    image: map-pixels/size :across image as-pair points width points height
    either step = 1 [image] [map-pixels/size :fill-in image src/size]
]
