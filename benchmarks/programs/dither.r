; This follows the library's dither kernel, whose diffuse and nearest it uses.
side: 512
picture: make image! 1x1 * side

paint: rebcode [/local x y c half quarter] [
    repeatz y side [repeatz x side [
        set c x  xor c y  and c 255
        set half x  lsr half 1  set quarter y  lsr quarter 2
        pack c half quarter c 255  poke.xy picture x y c
    ]]
]

; The sum of the white pixels' columns.
result: rebcode [/local x y c sum] [
    set sum 0
    repeatz y side [repeatz x side [pick.xy c picture x y  and c 1  mul.i c x  add.i sum c]]
    return sum
]

prepare: does [paint  errors: make vector! [integer! 32 513]]
fast: does [diffuse picture side side errors]
plain: has [i c v grey right below corner] [
    i: 0
    loop side [
        right: below: corner: 0
        repeat x side [
            c: pick picture i: i + 1
            v: shift 19595 * c/1 + (38470 * c/2) + (7471 * c/3) + 32768 16
            v: max 0 min 255 v + shift (pick errors x + 1) + 8 + right 4
            grey: pick nearest v + 1
            v: v - grey
            poke picture i 1.1.1 * grey
            poke errors x 3 * v + below
            right: 7 * v
            below: 5 * v + corner
            corner: v
        ]
        poke errors side + 1 below
    ]
]
