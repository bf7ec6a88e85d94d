REBOL [
    Title: "Bilateral filter"
    Group: "Neighbourhood"
    Purpose: "Smooth surfaces and keep edges"
    Params: [
        sigma: 1.5 [0.1 10.0] "Reach, in pixels"
        tolerance: 25.0 [0.1 255.0] "Colours about this close, in levels, are mixed"
    ]
]

radius: to-integer round/ceiling 2 * sigma
side: 2 * radius + 1

; Bell curves with a peak of 255: one over distance, one over the sum of the
; three channels' differences.
bell: rebcode [table centre deviation /local count i v] [
    length? count table
    repeatz i count [
        set v i  sub.i v centre  to-dec v  div.d v deviation
        mul.d v v  mul.d v -0.5  exp v
        mul.d v 255.0  add.d v 0.5  to-int v
        pokez table i v
    ]
    return table
]
near: bell make vector! reduce ['integer! 32 side] radius sigma
alike: bell make vector! [integer! 32 766] 0 3 * tolerance

pixel: rebcode [src x y r g b /local u v row w d apart p pr pg pb pa sum-r sum-g sum-b total] [
    sub.i x radius  sub.i y radius
    set sum-r 0  set sum-g 0  set sum-b 0  set total 0
    repeatz v side [
        pickz row near v  add.i v y
        repeatz u side [
            pickz w near u  mul.i w row  lsr w 8
            add.i u x  pick.xy p src u v  unpack pr pg pb pa p
            set apart pr  sub.i apart r  abs.i apart
            set d pg  sub.i d g  abs.i d  add.i apart d
            set d pb  sub.i d b  abs.i d  add.i apart d
            pickz d alike apart
            mul.i w d  mul.i w pa  lsr w 12  add.i total w
            mul.i pr w  add.i sum-r pr
            mul.i pg w  add.i sum-g pg
            mul.i pb w  add.i sum-b pb
        ]
    ]
    apply p weighted-pixel [sum-r sum-g sum-b total 1]
    unpack r g b pa p
]
