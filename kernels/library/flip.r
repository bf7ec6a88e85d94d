REBOL [
    Title: "Flip"
    Group: "Geometry"
    Purpose: "Mirror left to right, or top to bottom"
    Params: [direction: horizontal [horizontal vertical both] "horizontal swaps left and right"]
]

flip-x: direction <> 'vertical
flip-y: direction <> 'horizontal

; A branch on a parameter costs nothing: only the side taken is compiled.
pixel: rebcode [src x y width height /local c] [
    sett flip-x  ift [sub.i width 1  sub.i width x  set x width]
    sett flip-y  ift [sub.i height 1  sub.i height y  set y height]
    pick.xy c src x y
    return c
]
