REBOL [
    Title: "Levels"
    Group: "Colour"
    Purpose: "Stretch one range of tones over another"
    Params: [
        black: 32 [0 254] "Input at or below this becomes low"
        white: 224 [1 255] "Input at or above this becomes high"
        low: 0 [0 255] "The output for black"
        high: 255 [0 255] "The output for white"
    ]
]

if black >= white [make error! "black must be less than white"]
gain: to-integer round high - low * 65536 / (white - black)

level: rebcode [v] [
    max.i v black  min.i v white  sub.i v black
    mul.i v gain  add.i v 32768  asr v 16
    add.i v low
    return v
]

pixel: rebcode [r g b] [
    apply r level [r]
    apply g level [g]
    apply b level [b]
]
