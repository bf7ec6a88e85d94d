REBOL [
    Title: "Equalize"
    Group: "Whole image"
    Purpose: "Spread the tones so that each is about as common"
]

curve: make vector! [integer! 32 256]

; Counts the pixels of each brightness, leaving out hidden ones.
tally: rebcode [image counts /local c level n] [
    repeat c image [
        apply level luma [c]
        lsr c 24  min.i c 1
        pickz n counts level  add.i n c  pokez counts level n
    ]
]

remap: rebcode [r g b] [
    pickz r curve r
    pickz g curve g
    pickz b curve b
]

; A tone's new value is the share of pixels at or below it, not counting the
; darkest. One curve serves all channels, so that greys stay grey.
main: func [src /local counts total darkest below] [
    counts: make vector! [integer! 32 256]
    tally src counts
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
