REBOL [
    Title: "Threshold"
    Group: "Colour"
    Purpose: "Turn each pixel black or white"
    Params: [level: 128 [0 256] "The least brightness that becomes white"]
]

pixel: rebcode [c r g b] [
    apply r luma [c]
    gteq.i r level                      ; a comparison sets the flag that either reads
    either [set r 255] [set r 0]
    set g r
    set b r
]
