REBOL [
    Title: "Median"
    Group: "Neighbourhood"
    Purpose: "Remove specks and keep edges"
    Params: [radius: 1 [0 25] "Pixels from the centre to the square's side"]
]

side: 2 * radius + 1

; Lanes cannot sort, but they can count. Each channel's median is found a bit
; at a time: a guess is too high if half the square's alpha lies below it.
pixel: rebcode [src x y r g b /local bit u v p pr pg pb pa total below-r below-g below-b] [
    sub.i x radius  sub.i y radius
    set r 0  set g 0  set b 0
    set bit 128
    loop 8 [
        add.i r bit  add.i g bit  add.i b bit
        set total 1  set below-r 0  set below-g 0  set below-b 0
        repeatz v side [
            add.i v y
            repeatz u side [
                add.i u x  pick.xy p src u v  unpack pr pg pb pa p
                add.i total pa
                lt.i pr r  ift [add.i below-r pa]
                lt.i pg g  ift [add.i below-g pa]
                lt.i pb b  ift [add.i below-b pa]
            ]
        ]
        lsr total 1
        gteq.i below-r total  ift [sub.i r bit]
        gteq.i below-g total  ift [sub.i g bit]
        gteq.i below-b total  ift [sub.i b bit]
        lsr bit 1
    ]
]
