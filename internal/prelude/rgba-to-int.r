REBOL [Title: "Channels to a pixel"]

rgba-to-int: rebcode [
    "Returns the pixel AARRGGBB of four channels, each 0 to 255."
    r [integer!] g [integer!] b [integer!] a [integer!]
] [
    lsl a 8  or a r
    lsl a 8  or a g
    lsl a 8  or a b
    return a
]
