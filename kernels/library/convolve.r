REBOL [
    Title: "Convolve"
    Group: "Neighbourhood"
    Purpose: "Filter with a matrix of your own"
    Params: [
        matrix: [-2 -1 0  -1 1 1  0 1 2] "Weights row by row, as they lie on the picture: 3x3, 5x5, 7x7..."
        divisor: 0.0 "Divides the sum; 0 means the weights' total, or 1 if that is 0"
        bias: 0.0 [-255.0 255.0] "Added to the result"
    ]
]

side: to-integer square-root length? matrix
if any [even? side  side * side <> length? matrix] [
    make error! rejoin ["matrix must have 9, 25, 49... numbers, not " length? matrix]
]
reach: to-integer side / 2
weights: make vector! reduce ['decimal! 64 length? matrix]
total: 0.0
repeat i length? matrix [
    unless number? pick matrix i [make error! join "matrix must hold only numbers, not " mold pick matrix i]
    poke weights i to-decimal pick matrix i
    total: total + pick weights i
]
if zero? divisor [divisor: either 1e-9 > abs total [1.0] [total]]
own: total / divisor
others: 1 / (255 * divisor)

; A neighbour's difference from the centre counts as much as its alpha, so
; hidden colour leaves no halo.
gather: rebcode [sum v centre alpha weight] [
    sub.i v centre  mul.i v alpha
    to-dec v  mul.d v weight  add.d sum v
    return sum
]

finish: rebcode [sum centre] [
    to-dec centre  mul.d centre own
    mul.d sum others  add.d sum centre  add.d sum bias
    add.d sum 0.5  to-int sum
    return sum
]

pixel: rebcode [src x y r g b /local i u w p pr pg pb pa sum-r sum-g sum-b] [
    set sum-r 0.0  set sum-g 0.0  set sum-b 0.0  set i 0
    sub.i x reach  sub.i y reach
    loop side [
        repeatz u side [
            pickz w weights i  add.i i 1
            neq.d w 0.0
            ift [
                add.i u x  pick.xy p src u y  unpack pr pg pb pa p
                apply sum-r gather [sum-r pr r pa w]
                apply sum-g gather [sum-g pg g pa w]
                apply sum-b gather [sum-b pb b pa w]
            ]
        ]
        add.i y 1
    ]
    apply r finish [sum-r r]
    apply g finish [sum-g g]
    apply b finish [sum-b b]
]
