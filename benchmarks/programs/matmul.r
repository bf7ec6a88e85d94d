REBOL [Title: "Product of two 100 by 100 matrices"]

n: 100
a: make vector! [decimal! 64 10000]
b: copy a
c: copy a
repeat i n * n [poke a i i // 7 / 8.0  poke b i i // 11 / 4.0]

prepare: does [poke c 1 -1.0]
fast: does [matmul c a b n n n]
plain: has [row from factor] [
    repeat i n [
        row: i - 1 * n
        repeat j n [poke c row + j 0.0]
        repeat k n [
            factor: pick a row + k
            from: k - 1 * n
            repeat j n [poke c row + j (pick c row + j) + (factor * pick b from + j)]
        ]
    ]
]
result: does [dot c a]
