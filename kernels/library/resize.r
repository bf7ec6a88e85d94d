REBOL [
    Title: "Resize"
    Group: "Geometry"
    Purpose: "Scale with an antialiased Lanczos filter"
    Params: [
        width: 0 [0 1000000] "New width; 0 keeps the aspect"
        height: 0 [0 1000000] "New height; 0 keeps the aspect"
        scale: 0.5 [0.0001 100.0] "Used when neither side is given"
    ]
]

; The plan of one pass. Output i mixes taps pixels from starts/i on; the weight
; of its tap t, in 16384ths, is at t * count + i, so that lanes read side by side.
count: taps: starts: weights: none

lanczos: rebcode [t /local third] [
    abs.d t
    lt.d t 1e-9  ift [return 1.0]
    gteq.d t 3.0  ift [return 0.0]
    mul.d t 3.141592653589793
    set third t  div.d third 3.0  sin third  mul.d third 3.0
    div.d third t  div.d third t
    sin t  mul.d t third
    return t
]

; areas is scratch space. Rounding a running area keeps each total exact.
fill-plan: rebcode [extent ratio spread areas /local i t centre start w sum given at] [
    sub.i extent taps
    repeatz i count [
        set centre i  to-dec centre  add.d centre 0.5  mul.d centre ratio  sub.d centre 0.5
        set start spread  mul.d start -3.0  add.d start centre  floor start  to-int start
        add.i start 1  min.i start extent  max.i start 0
        pokez starts i start
        set sum 0.0
        repeatz t taps [
            set w start  add.i w t  to-dec w  sub.d w centre  div.d w spread
            apply w lanczos [w]
            add.d sum w  pokez areas t sum
        ]
        set given 0  set at i
        repeatz t taps [
            pickz w areas t  div.d w sum  mul.d w 16384.0  add.d w 0.5  floor w  to-int w
            sub.i w given  add.i given w
            pokez weights at w  add.i at count
        ]
    ]
]

plan: func [old new /local spread] [
    spread: max 1.0 old / new * 1.0     ; shrinking widens the filter
    count: new
    taps: min old to-integer round/ceiling 6 * spread
    starts: make vector! reduce ['integer! 32 count]
    weights: make vector! reduce ['integer! 32 count * taps]
    fill-plan old 1.0 * old / new spread make vector! reduce ['decimal! 64 taps]
]

mix: rebcode [src x y dx dy i /local w c r g b a red green blue alpha] [
    set red 0  set green 0  set blue 0  set alpha 0
    loop taps [
        pick.xy c src x y  add.i x dx  add.i y dy
        pickz w weights i  add.i i count
        unpack r g b a c
        mul.i a w  mul.i r a  mul.i g a  mul.i b a
        add.i red r  add.i green g  add.i blue b  add.i alpha a
    ]
    apply c weighted-pixel [red green blue alpha 16384]
    return c
]

across: rebcode [src x y /local c] [pickz c starts x  apply c mix [src c y 1 0 x]  return c]
down: rebcode [src x y /local c] [pickz c starts y  apply c mix [src x c 0 1 y]  return c]

main: func [src /local old factor new] [
    old: src/size
    factor: either width > 0 [width / old/x] [either height > 0 [height / old/y] [scale]]
    new: as-pair
        either width > 0 [width] [max 1 to-integer old/x * factor + 0.5]
        either height > 0 [height] [max 1 to-integer old/y * factor + 0.5]
    if new/x <> old/x [plan old/x new/x  src: map-pixels/size :across src as-pair new/x old/y]
    if new/y <> old/y [plan old/y new/y  src: map-pixels/size :down src new]
    src
]
