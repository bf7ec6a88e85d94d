REBOL [
    Title: "Erode"
    Group: "Neighbourhood"
    Purpose: "Shrink light and opaque areas"
    Params: [radius: 2 [0 1000] "How far they shrink, in pixels"]
]

; The least in a square is the least of its columns' least.
down: rebcode [src x y /local c] [apply c line-extreme [src x y 0 1 radius 0]  return c]
across: rebcode [src x y /local c] [apply c line-extreme [src x y 1 0 radius 0]  return c]

main: func [src] [map-pixels :across map-pixels :down src]
