REBOL [
    Title: "Dither"
    Group: "Whole image"
    Purpose: "Reduce to a few greys by Floyd-Steinberg error diffusion"
    Params: [levels: 2 [2 256] "Greys used; 2 is black and white"]
]

; The nearest allowed grey for each brightness.
nearest: make vector! [integer! 32 256]
repeat i 256 [
    step: round i - 1 * (levels - 1) / 255
    poke nearest i to-integer step * 255 / (levels - 1) + 0.5
]

; Each pixel hands its rounding error on, in 16ths: 7 to the right, and 3, 5
; and 1 to the row below. That needs an order, so this is not a pixel function.
; errors holds this row's share from x + 1 on, and the next row's before that.
diffuse: rebcode [image width height errors /local i x c alpha v grey e right below corner] [
    set i 0
    loop height [
        set right 0  set below 0  set corner 0
        repeat x width [
            pickz c image i
            apply v luma [c]
            set alpha c  lsr alpha 24
            pickz e errors x  add.i e 8  add.i e right  asr e 4
            add.i v e  max.i v 0  min.i v 255
            pickz grey nearest v
            sub.i v grey
            lt.i alpha 255
            ift [mul.i v alpha  div.i v 255]        ; hidden colour spreads no error
            pack c grey grey grey alpha
            pokez image i c  add.i i 1

            set right v  mul.i right 7
            set e v  mul.i e 3  add.i e below  poke errors x e
            set below v  mul.i below 5  add.i below corner
            set corner v
        ]
        pokez errors width below
    ]
]

main: func [dst width height] [
    diffuse dst width height make vector! reduce ['integer! 32 width + 1]
    dst
]
