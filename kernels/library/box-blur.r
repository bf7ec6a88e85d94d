REBOL [
    Title: "Box blur"
    Group: "Neighbourhood"
    Purpose: "Average a square round each pixel"
    Params: [radius: 3 [0 1000] "Pixels from the centre to the square's side"]
]

weights: make vector! reduce ['integer! 32 2 * radius + 1]
repeat i length? weights [poke weights i 1]

; The mean of a square is the mean of its columns' means.
down: rebcode [src x y /local c] [apply c mix-line [src x y 0 1 weights]  return c]
across: rebcode [src x y /local c] [apply c mix-line [src x y 1 0 weights]  return c]

main: func [src] [map-pixels :across map-pixels :down src]
