REBOL [Title: "Power"]

power.d: rebcode [
    "Returns x to the power y, as a decimal."
    x [number!] y [number!]
] [
    to-dec x  to-dec y  pow x y
    return x
]
