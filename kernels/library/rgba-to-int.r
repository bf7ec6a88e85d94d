REBOL [
    Title: "Repack channels"
    Group: "Colour"
    Purpose: "Swap or repeat channels"
    Params: [order: "rgba" "The sources of red, green, blue and alpha; bgra swaps red and blue"]
]

; Where each letter's channel lies in the integer AARRGGBB.
shifts: copy []
foreach letter lowercase copy order [append shifts select [#"a" 24 #"r" 16 #"g" 8 #"b" 0] letter]
if any [4 <> length? shifts  find shifts none] [
    make error! "order must be four of the letters r, g, b and a, such as bgra"
]
set [red green blue alpha] shifts

channel: rebcode [c shift] [
    lsr c shift  and c 255
    return c
]

; The function rgba-to-int comes with rcimg, and any script may apply it.
pixel: rebcode [c /local first second third fourth] [
    apply first  channel [c red]
    apply second channel [c green]
    apply third  channel [c blue]
    apply fourth channel [c alpha]
    apply c rgba-to-int [first second third fourth]
    return c
]
