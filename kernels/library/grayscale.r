REBOL [
    Title: "Grayscale"
    Group: "Colour"
    Purpose: "Keep only brightness, by Rec. 601"
]

; c is the whole pixel. luma comes with rcimg, and any script may apply it.
pixel: rebcode [c r g b] [
    apply r luma [c]
    set g r
    set b r
]
