REBOL [Title: "Primes up to 500,000"]

limit: 500000
marks: make binary! limit
insert/dup marks #{00} limit

sieve: rebcode [marks /local n count i j mark] [
    length? n marks
    repeat i n [poke marks i 0]
    set count 0
    set i 2
    while [lteq.i i n] [
        pick mark marks i
        eq.i mark 0
        ift [
            add.i count 1
            set j i
            while [add.i j i  lteq.i j n] [poke marks j 1]
        ]
        add.i i 1
    ]
    return count
]

prepare: does [answer: 0]
fast: does [answer: sieve marks]
plain: has [j] [
    repeat i limit [poke marks i 0]
    for i 2 limit 1 [
        if zero? pick marks i [
            answer: answer + 1
            j: i
            while [limit >= j: j + i] [poke marks j 1]
        ]
    ]
]
result: does [answer]
