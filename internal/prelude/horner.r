REBOL [Title: "Value of a polynomial"]

horner: rebcode [
    "Returns a polynomial's value at x."
    coefficients [vector!] "Highest power first"
    x [number!]
    /local n i c sum
] [
    to-dec x
    length? n coefficients
    eq.i n 0  ift [return 0.0]
    pickz sum coefficients 0
    sub.i n 1
    repeat i n [pickz c coefficients i  mul.d sum x  add.d sum c]
    return sum
]
