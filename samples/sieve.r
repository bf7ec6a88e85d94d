REBOL [
    Title: "The sieve of Eratosthenes"
    Purpose: "Loops over a binary that holds one flag for each number."
    Usage: "rcimg run samples/sieve.r [LIMIT]"
]

count-primes: rebcode [
    "Returns the number of primes up to a limit."
    limit [integer!]
    /local crossed count n flag multiple
] [
    copy crossed #{} -1
    max.i limit 0
    insert crossed 0 limit
    set count 0
    set n 2
    while [lteq.i n limit] [
        pick flag crossed n
        eq.i flag 0
        ift [
            add.i count 1
            set multiple n
            while [glte.i multiple 1 limit] [    ; a sum that wraps is below 1
                poke crossed multiple 1
                add.i multiple n
            ]
        ]
        add.i n 1
    ]
    return count
]

limit: to integer! first any [system/options/args [1000000]]
print [count-primes limit "primes up to" limit]
