; in-lanes runs instructions, which leave in v a result of the decimals v and w,
; on each item of two vectors. It does so in a pixel function, since only those
; reach the vector engines.

; A script has the prelude's functions that it mentions.
[dot axpy matmul horner mean variance convolve-1d fft simpson lu-solve nbody]
[log-2.d power.d root.d factorial.d]

powers: make vector! [decimal! 64 10]
poke powers 10 2.0
for i 9 1 -1 [poke powers i (pick powers i + 1) * pick powers i + 1]    ; 2 to the 512, 256... 1

; Returns the high or low half of v's 64 bits. No opcode reads them directly,
; so they are found by scaling with powers of 2, which is exact.
bits: rebcode [v high /local sign exponent i k p t] [
    neq.d v v
    ift [mul.i high #7FF80000  return high]
    set t 1.0  div.d t v  add.d t v
    lt.d t 0.0
    either [set.i sign #80000000] [set sign 0]
    abs.d v
    set exponent 1022                               ; less the 1 that v's leading bit adds
    gt.d v 1.7976931348623157e308
    ift [set v 1.0  set exponent 2046]
    repeatz i 10 [
        pickz p powers i  set k 512  lsr k i
        gteq.d v p  ift [div.d v p  add.i exponent k]
    ]
    repeatz i 10 [
        pickz p powers i  set k 512  lsr k i
        mul.d p v
        lt.d p 2.0  ift [gteq.i exponent k  ift [set v p  sub.i exponent k]]
    ]
    mul.d v 1048576.0  set t v  floor t
    sett high
    ift [to-int t  lsl exponent 20  add.i t exponent  or t sign  return t]
    sub.d v t  mul.d v 4294967296.0  sub.d v 2147483648.0  to-int v  xor v #80000000
    return v
]

; Returns a row of low halves and a row of high ones.
xs: ys: none
in-lanes: func [code firsts seconds /local pixel] [
    xs: firsts
    ys: seconds
    pixel: rebcode [x y /local v w] compose [
        pickz v xs x  pickz w ys x
        (to-block load code)
        apply v bits [v y]
        return v
    ]
    map-pixels :pixel make image! as-pair length? xs 2
]
