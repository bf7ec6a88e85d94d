REBOL [
    Title: "Saturation"
    Group: "Colour"
    Purpose: "Strengthen or fade colours"
    Params: [amount: 1.6 [0.0 100.0] "0 is grey, 1 no change"]
]

gain: to-integer round amount * 4096

; Scales a channel's distance from the pixel's own grey.
push: rebcode [v grey] [
    sub.i v grey
    mul.i v gain  add.i v 2048  asr v 12
    add.i v grey
    return v
]

pixel: rebcode [c r g b /local grey] [
    apply grey luma [c]
    apply r push [r grey]
    apply g push [g grey]
    apply b push [b grey]
]
