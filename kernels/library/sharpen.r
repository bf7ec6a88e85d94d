REBOL [
    Title: "Sharpen"
    Group: "Neighbourhood"
    Purpose: "Push each pixel away from its four neighbours"
    Params: [amount: 1.0 [0.0 20.0] "0 is no change; 1 is the usual 3x3 filter"]
]

gain: to-integer round amount * 257     ; 65536ths, over the 255 of alpha

; Adds to v its differences from four neighbours. Each counts as much as its
; alpha, so hidden colour leaves no halo.
push: rebcode [v n na e ea s sa w wa /local detail] [
    mul.i n na  mul.i e ea  mul.i s sa  mul.i w wa
    set detail na  add.i detail ea  add.i detail sa  add.i detail wa
    mul.i detail v
    sub.i detail n  sub.i detail e  sub.i detail s  sub.i detail w
    mul.i detail gain  add.i detail 32768  asr detail 16
    add.i v detail
    return v
]

pixel: rebcode [src x y r g b /local i p  nr ng nb na  er eg eb ea  sr sg sb sa  wr wg wb wa] [
    set i y  sub.i i 1  pick.xy p src x i  unpack nr ng nb na p
    set i x  add.i i 1  pick.xy p src i y  unpack er eg eb ea p
    set i y  add.i i 1  pick.xy p src x i  unpack sr sg sb sa p
    set i x  sub.i i 1  pick.xy p src i y  unpack wr wg wb wa p
    apply r push [r  nr na  er ea  sr sa  wr wa]
    apply g push [g  ng na  eg ea  sg sa  wg wa]
    apply b push [b  nb na  eb ea  sb sa  wb wa]
]
