REBOL [
    Title: "Equalize"
    Group: "Whole image"
    Purpose: "Spread the tones so that each is about as common"
]

curve: make vector! [integer! 32 256]

; A pixel's brightness, or 256 if it is hidden or below the picture.
tone: rebcode [src x y /local c level] [
    height? c src  gteq.i y c  ift [return 256]
    pick.xy c src x y  apply level luma [c]
    lsr c 24  eq.i c 0  ift [return 256]
    return level
]

; Counting runs on one core, so it takes two rows at a time: the lanes make one
; number of each pair of tones.
pair: rebcode [src x y /local upper lower] [
    add.i y y  apply upper tone [src x y]
    add.i y 1  apply lower tone [src x y]
    mul.i upper 257  add.i upper lower
    return upper
]

add-to: rebcode [counts i amount /local n] [pickz n counts i  add.i n amount  pokez counts i n]

count-pairs: rebcode [image pairs /local p done] [
    repeat p image [apply done add-to [pairs p 1]]
    return pairs
]

count-tones: rebcode [pairs counts /local n upper lower done] [
    repeatz upper 257 [repeatz lower 257 [
        pickz n pairs 0  next pairs
        apply done add-to [counts upper n]
        apply done add-to [counts lower n]
    ]]
]

remap: rebcode [r g b] [
    pickz r curve r
    pickz g curve g
    pickz b curve b
]

; A tone's new value is the share of pixels at or below it, not counting the
; darkest. One curve serves all channels, so that greys stay grey.
main: func [src /local image counts total darkest below] [
    counts: make vector! [integer! 32 257]
    image: map-pixels/size :pair src src/size + 0x1 / 1x2
    count-tones count-pairs image make vector! [integer! 32 66049] counts
    total: darkest: below: 0
    repeat i 256 [
        total: total + pick counts i
        if darkest = 0 [darkest: total]
    ]
    if total = darkest [return src]
    repeat i 256 [
        below: below + pick counts i
        poke curve i to-integer 255.0 * (max 0 below - darkest) / (total - darkest) + 0.5
    ]
    map-pixels :remap src
]
