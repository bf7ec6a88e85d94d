REBOL [Title: "Matrix product"]

; Raises an error unless matrix holds rows by columns items.
check-size: func [name matrix rows columns] [
    if any [rows < 0  columns < 0  1.0 * rows * columns <> length? matrix] [
        make error! rejoin ["matmul needs " rows " by " columns " items in " name ", which has " length? matrix]
    ]
]

check: func [c a b rows inner columns] [
    check-size "a" a rows inner
    check-size "b" b inner columns
    check-size "c" c rows columns
    if any [same? head c head a  same? head c head b] [make error! "matmul needs a vector of its own for c"]
    true
]

matmul: rebcode [
    "Sets c to the product of a and b, and returns c. Matrices are stored row by row."
    c [vector!] "rows by columns"
    a [vector!] "rows by inner"
    b [vector!] "inner by columns"
    rows [integer!] inner [integer!] columns [integer!]
    /local checked j at-a at-b row at factor v sum
] [
    apply checked check [c a b rows inner columns]
    set at-a 0  set row 0
    loop rows [
        repeatz j columns [add.i j row  pokez c j 0.0]
        ; Adding whole rows of b reads memory in order.
        set at-b 0
        loop inner [
            pickz factor a at-a  add.i at-a 1
            set at row
            loop columns [
                pickz v b at-b  mul.d v factor
                pickz sum c at  add.d sum v  pokez c at sum
                add.i at-b 1  add.i at 1
            ]
        ]
        add.i row columns
    ]
    return c
]
