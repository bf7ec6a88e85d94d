REBOL [
    Title: "Contrast"
    Group: "Colour"
    Purpose: "Spread tones away from mid-grey, or draw them in"
    Params: [amount: 1.4 [0.0 100.0] "0 is flat grey, 1 no change"]
]

; The body runs once. It turns the line through mid-grey into 4096ths.
gain: to-integer round amount * 4096
lift: to-integer 4096 - gain * 127.5 + 2048

stretch: rebcode [v] [
    mul.i v gain  add.i v lift  asr v 12
    return v
]

pixel: rebcode [r g b] [
    apply r stretch [r]
    apply g stretch [g]
    apply b stretch [b]
]
