REBOL [
    Title: "Life"
    Group: "Whole image"
    Purpose: "Play Conway's Game of Life, starting from the light pixels"
    Edge: wrap
    Params: [
        generations: 8 [0 100000] "Steps to play"
        level: 128 [0 256] "The least brightness that starts alive"
    ]
]

; A live cell is white and a dead one black, so a pixel's lowest bit tells which.
cell: rebcode [alive] [
    neg.i alive  or alive #FF000000
    return alive
]

sow: rebcode [c a /local light] [
    apply light luma [c]
    mul.i light a  div.i light 255
    gteq.i light level
    either [apply c cell [1]] [apply c cell [0]]
    return c
]

generation: rebcode [src c x y /local u v p count] [
    and c 1
    set count c  neg.i count                        ; a cell is not its own neighbour
    sub.i x 1  sub.i y 1
    repeatz v 3 [
        add.i v y
        repeatz u 3 [add.i u x  pick.xy p src u v  and p 1  add.i count p]
    ]
    or count c                                      ; 3 for three neighbours, or for two and alive
    eq.i count 3
    either [apply c cell [1]] [apply c cell [0]]
    return c
]

main: func [src] [
    src: map-pixels :sow src
    loop generations [src: map-pixels :generation src]
    src
]
