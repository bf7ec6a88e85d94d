REBOL [
    Title: "Brightness"
    Group: "Colour"
    Purpose: "Lighten or darken"
    Params: [amount: 30 [-255 255] "Added to each channel"]
]

; The output is clamped to 0..255.
pixel: rebcode [r g b] [
    add.i r amount
    add.i g amount
    add.i b amount
]
