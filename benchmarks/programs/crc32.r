REBOL [Title: "CRC-32 of 256 KiB, a byte at a time"]

table: make vector! [integer! 32 256]
data: make binary! 262144

fill: rebcode [/local i c low] [
    repeatz i 256 [
        set c i
        loop 8 [set low c  lsr c 1  and low 1  sett low  ift [xor c #EDB88320]]
        pokez table i c
    ]
    repeatz i 262144 [set c i  mul.i c i  lsr c 7  tail data  insert data c 1  head data]
]
fill

crc: rebcode [bytes /local sum byte] [
    set sum -1
    repeat byte bytes [
        xor byte sum  and byte 255  pickz byte table byte
        lsr sum 8  xor sum byte
    ]
    compl sum
    return sum
]

prepare: does [answer: 0]
fast: does [answer: crc data]
plain: has [sum] [
    sum: -1
    foreach byte data [sum: (pick table sum xor byte and 255 + 1) xor shift/logical sum 8]
    answer: complement sum
]
result: does [answer]
