REBOL [
    Title: "Ackermann's function"
    Purpose: "Deep recursion, with the outer call turned into a loop."
    Usage: "rcimg run samples/ackermann.r [M N]"
]

ackermann: rebcode [m [integer!] n [integer!]] [
    while [gt.i m 0] [
        sub.i n 1
        lt.i n 0
        either [set n 1] [apply n ackermann [m n]]
        sub.i m 1
    ]
    add.i n 1
    return n
]

set [m n] map-each arg any [system/options/args [3 9]] [to integer! arg]
print rejoin ["A(" m ", " n ") = " ackermann m n]
