REBOL [
    Title: "Crop"
    Group: "Geometry"
    Purpose: "Cut out a rectangle; with none given, the middle square"
    Params: [
        left: 0 [0 1000000000] "Columns dropped on the left"
        top: 0 [0 1000000000] "Rows dropped at the top"
        width: 0 [0 1000000000] "Columns kept; 0 keeps the rest"
        height: 0 [0 1000000000] "Rows kept; 0 keeps the rest"
    ]
]

corner: as-pair left top
x0: y0: 0

cut: rebcode [src x y /local c] [
    add.i x x0  add.i y y0
    pick.xy c src x y
    return c
]

main: func [src /local size] [
    size: src/size - corner
    if any [size/x < 1  size/y < 1] [
        make error! rejoin ["left and top must lie inside the picture, which is " src/size]
    ]
    if width > 0 [size/x: min size/x width]
    if height > 0 [size/y: min size/y height]
    x0: left
    y0: top
    if all [corner = 0x0  width = 0  height = 0] [
        size: 1x1 * min size/x size/y
        x0: to-integer src/size/x - size/x / 2
        y0: to-integer src/size/y - size/y / 2
    ]
    map-pixels/size :cut src size
]
