REBOL [Title: "Fast Fourier transform"]

; Returns room for the cosines and sines of a transform of re and im.
check: func [re im /local n] [
    n: length? re
    if n <> length? im [make error! rejoin ["fft needs vectors of one length, not " n " and " length? im]]
    if any [n = 0  0 <> (n - 1 and n)] [
        make error! rejoin ["fft needs a length that is a power of 2, not " n "; pad with zeros"]
    ]
    if same? head re head im [make error! "fft needs separate vectors for re and im"]
    make vector! reduce ['decimal! 64 n]
]

; Moves each item to the index whose bits are its own index's, reversed.
shuffle: rebcode [x n /local i j bit a b] [
    set j 0
    repeatz i n [
        lt.i i j
        ift [pickz a x i  pickz b x j  pokez x i b  pokez x j a]
        set bit n
        until [lsr bit 1  xor j bit  set a j  and a bit  eq.i a bit]
    ]
]

; Fills turns with the cosine and sine of -2 pi k / n, side by side.
fill-turns: rebcode [turns n /local k step c s] [
    set s n  to-dec s  set step -6.283185307179586  div.d step s
    lsr n 1
    repeatz k n [
        set c k  to-dec c  mul.d c step  set s c  cos c  sin s
        add.i k k  pokez turns k c  add.i k 1  pokez turns k s
    ]
]

; Joins transforms of length 1, 2, 4... in pairs.
butterflies: rebcode [re im turns n /local half groups i j k at c s ar ai br bi t u] [
    set half 1  set groups n
    while [lt.i half n] [
        lsr groups 1
        set i 0
        loop groups [
            set at 0
            loop half [
                pickz c turns at  set k at  add.i k 1  pickz s turns k
                set j i  add.i j half
                pickz br re j  pickz bi im j
                set t br  mul.d t c  set u bi  mul.d u s  sub.d t u
                mul.d br s  mul.d bi c  add.d bi br
                pickz ar re i  set u ar  add.d u t  pokez re i u  sub.d ar t  pokez re j ar
                pickz ai im i  set u ai  add.d u bi  pokez im i u  sub.d ai bi  pokez im j ai
                add.i i 1  add.i at groups  add.i at groups
            ]
            add.i i half
        ]
        add.i half half
    ]
]

fft: rebcode [
    "Replaces a complex sequence by its unscaled Fourier transform, and returns re."
    re [vector!] "Real parts; the length is a power of 2"
    im [vector!] "Imaginary parts"
    /local n turns done
] [
    apply turns check [re im]
    length? n re
    apply done shuffle [re n]
    apply done shuffle [im n]
    apply done fill-turns [turns n]
    apply done butterflies [re im turns n]
    return re
]
