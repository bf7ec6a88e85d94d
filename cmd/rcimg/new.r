REBOL [
    Title: "Warm light"

    ; A parameter is a name, a default, a range and a description.
    ; Change one with --set warmth=80.
    Params: [
        warmth: 40 [-255 255] "Added to red and taken from blue"
        light: 30 [0 255] "Added at the left edge, fading to nothing at the right"
    ]
]

; rcimg apply FILE photo.jpg out.png      runs this file on a picture
; rcimg watch FILE photo.jpg              shows the result each time you save
; rcimg trace FILE photo.jpg --at 10,10   follows one pixel
; rcimg check FILE                        finds mistakes, and says what is slow
; rcimg help opcodes                      lists the instructions

; Ordinary Rebol out here runs once. Use it to work out constants and tables.
half-warmth: to-integer warmth / 2

; pixel runs for each pixel. Name the arguments that you need:
;   r g b a            its channels, 0 to 255
;   x y width height   its place, and the size of the picture
;   src                the input, for neighbours: pick.xy p src x y
; List every other variable that it sets after /local. Then it runs on all
; cores, many pixels at a time.
pixel: rebcode [r g b x width /local glow] [
    ; An instruction changes its first operand: glow = (width - x) * light / width
    set glow width
    sub.i glow x
    mul.i glow light
    div.i glow width

    add.i r glow  add.i g glow  add.i b glow

    ; A comparison sets a flag, which either, ift and iff test.
    gt.i g 128
    either [add.i r warmth] [add.i r half-warmth]
    sub.i b warmth

    ; r g b a as they now stand, clamped to 0..255, are the output.
]
