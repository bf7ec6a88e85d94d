REBOL [
    Title: "Gamma"
    Group: "Colour"
    Purpose: "Lighten or darken the middle tones"
    Params: [gamma: 1.6 [0.01 100.0] "Above 1 lightens, below 1 darkens"]
]

; A channel has only 256 values, so a table replaces a power for each pixel.
curve: make vector! [integer! 32 256]
repeat i 255 [
    poke curve i + 1 to-integer 0.5 + (255 * power i / 255 1 / gamma)
]

pixel: rebcode [r g b] [
    pickz r curve r
    pickz g curve g
    pickz b curve b
]
