REBOL [
    Title: "Invert"
    Group: "Colour"
    Purpose: "Make a negative"
]

; r, g and b arrive as 0 to 255, and what they hold at the end is the output.
; Alpha is not named, so it passes through.
pixel: rebcode [r g b] [
    xor r 255
    xor g 255
    xor b 255
]
