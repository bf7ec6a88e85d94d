REBOL [Title: "Linear equations"]

check: func [a b /local n] [
    n: length? b
    if 1.0 * n * n <> length? a [
        make error! rejoin ["lu-solve needs " n " by " n " items in a, which has " length? a]
    ]
    if same? head a head b [make error! "lu-solve needs separate vectors for a and b"]
    true
]

singular: func [k] [
    make error! rejoin ["lu-solve needs a matrix that is not singular; column " k + 1 " has no pivot"]
]

swap: rebcode [x i j count /local p q] [
    loop count [pickz p x i  pickz q x j  pokez x i q  pokez x j p  add.i i 1  add.i j 1]
]

; Returns the row, from k down, with the largest item in column k.
pivot-row: rebcode [a n k /local i at v best largest] [
    set best k  set largest 0.0
    set i k
    while [lt.i i n] [
        set at i  mul.i at n  add.i at k  pickz v a at  abs.d v
        gt.d v largest  ift [set largest v  set best i]
        add.i i 1
    ]
    return best
]

; Returns the size of the rounding error that elimination may have left in
; pivot k. A pivot no larger is noise, however the rows and columns are scaled.
noise: rebcode [a n k /local j at l u sum] [
    set sum 0.0
    repeatz j k [
        set at k  mul.i at n  add.i at j  pickz l a at
        set at j  mul.i at n  add.i at k  pickz u a at
        mul.d l u  abs.d l  add.d sum l
    ]
    to-dec n  mul.d sum n  mul.d sum 8.881784197001252e-16
    return sum
]

; Clears column k below the pivot, and keeps the multipliers there.
eliminate: rebcode [a b n k /local rest diagonal pivot i at from factor p q] [
    set rest n  sub.i rest k  sub.i rest 1
    set diagonal k  mul.i diagonal n  add.i diagonal k
    pickz pivot a diagonal
    repeat i rest [
        set at i  mul.i at n  add.i at diagonal
        pickz factor a at  div.d factor pivot  pokez a at factor
        set from diagonal
        loop rest [
            add.i at 1  add.i from 1
            pickz p a from  mul.d p factor  pickz q a at  sub.d q p  pokez a at q
        ]
        add.i i k
        pickz p b k  mul.d p factor  pickz q b i  sub.d q p  pokez b i q
    ]
]

substitute: rebcode [a b n /local done i at j p q sum] [
    repeatz done n [
        set i n  sub.i i done  sub.i i 1
        set at i  mul.i at n  add.i at i
        pickz sum b i
        repeat j done [
            set p at  add.i p j  pickz p a p
            add.i j i  pickz q b j
            mul.d p q  sub.d sum p
        ]
        pickz p a at  div.d sum p  pokez b i sum
    ]
]

lu-solve: rebcode [
    "Solves a x = b by elimination with row exchanges. Returns b, which then holds x."
    a [vector!] "A square matrix, row by row; it is left holding its LU factors"
    b [vector!]
    /local n k row i j pivot limit done
] [
    apply done check [a b]
    length? n b
    repeatz k n [
        apply row pivot-row [a n k]
        set i k  mul.i i n  set j row  mul.i j n
        apply done swap [a i j n]
        apply done swap [b k row 1]
        add.i i k  pickz pivot a i  abs.d pivot
        apply limit noise [a n k]
        lteq.d pivot limit
        ift [apply done singular [k]]
        apply done eliminate [a b n k]
    ]
    apply done substitute [a b n]
    return b
]
