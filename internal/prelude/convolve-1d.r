REBOL [Title: "Convolution of sequences"]

check: func [out x h /local size] [
    if any [empty? x  empty? h] [make error! "convolve-1d needs at least 1 item in x and in h"]
    size: (length? x) + (length? h) - 1
    if size <> length? out [make error! rejoin ["convolve-1d needs " size " items in out, which has " length? out]]
    if any [same? head out head x  same? head out head h] [make error! "convolve-1d needs a vector of its own for out"]
    true
]

convolve-1d: rebcode [
    "Sets out to the full convolution of x and h, and returns out."
    out [vector!] "As long as x and h together, less 1"
    x [vector!] h [vector!]
    /local checked n m size k i j count a b sum
] [
    apply checked check [out x h]
    length? n x  length? m h  length? size out
    repeatz k size [
        ; i climbs x while j descends h, for as long as both last.
        set j m  sub.i j 1  min.i j k
        set i k  sub.i i j
        set count n  sub.i count i  sub.i count 1  min.i count j  add.i count 1
        set sum 0.0
        loop count [
            pickz a x i  pickz b h j  mul.d a b  add.d sum a
            add.i i 1  sub.i j 1
        ]
        pokez out k sum
    ]
    return out
]
