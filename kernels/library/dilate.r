REBOL [
    Title: "Dilate"
    Group: "Neighbourhood"
    Purpose: "Grow light and opaque areas"
    Params: [radius: 2 [0 1000] "How far they grow, in pixels"]
]

; The greatest in a square is the greatest of its columns' greatest.
down: rebcode [src x y /local c] [apply c line-extreme [src x y 0 1 radius 1]  return c]
across: rebcode [src x y /local c] [apply c line-extreme [src x y 1 0 radius 1]  return c]

main: func [src] [map-pixels :across map-pixels :down src]
