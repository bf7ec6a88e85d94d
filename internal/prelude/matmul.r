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
    /local checked j row from factor v sum
] [
    apply checked check [c a b rows inner columns]
    set row c
    loop rows [
        repeatz j columns [pokez row j 0.0]
        ; Adding whole rows of b reads memory in order.
        set from b
        loop inner [
            pickz factor a 0  next a
            repeatz j columns [
                pickz v from j  mul.d v factor
                pickz sum row j  add.d sum v  pokez row j sum
            ]
            skip from columns
        ]
        skip row columns
    ]
    return c
]
