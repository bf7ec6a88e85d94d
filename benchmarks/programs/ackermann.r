REBOL [Title: "Ackermann's function of 3 and 7"]

ack: rebcode [m n /local inner] [
    eq.i m 0  ift [add.i n 1  return n]
    eq.i n 0
    either [set inner 1] [sub.i n 1  apply inner ack [m n]]
    sub.i m 1
    apply n ack [m inner]
    return n
]

plain-ack: func [m n] [
    either m = 0 [n + 1] [plain-ack m - 1 either n = 0 [1] [plain-ack m n - 1]]
]

prepare: does [answer: 0]
fast: does [answer: ack 3 7]
plain: does [answer: plain-ack 3 7]
result: does [answer]
