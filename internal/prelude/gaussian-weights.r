REBOL [Title: "Weights of a Gaussian blur"]

gaussian-weights: func [
    "Returns weights for mix-line: a bell curve that reaches 3 sigma each way."
    sigma [number!]
    /local radius bell sum area given weights
] [
    sigma: max sigma 0.01
    radius: to-integer round/ceiling 3 * sigma
    bell: copy []
    sum: 0.0
    for i negate radius radius 1 [
        append bell exp max -700 i * i / (-2.0 * sigma * sigma)
        sum: sum + last bell
    ]
    ; Rounding the running area, and not each weight, keeps the total exact.
    weights: make vector! reduce ['integer! 32 length? bell]
    area: given: 0
    repeat i length? bell [
        area: area + pick bell i
        poke weights i (to-integer area / sum * 32768 + 0.5) - given
        given: given + pick weights i
    ]
    weights
]
