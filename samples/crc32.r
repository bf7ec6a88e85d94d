REBOL [
    Title: "CRC-32"
    Purpose: "Ordinary Rebol builds a table, and rebcode runs through the bytes."
    Usage: "rcimg run samples/crc32.r [FILE...]"
]

polynomial: to integer! #EDB88320

table: make vector! [integer! 32 256]
repeat i 256 [
    crc: i - 1
    loop 8 [crc: (shift/logical crc 1) xor either odd? crc [polynomial] [0]]
    table/:i: crc
]

crc32: rebcode [
    "Returns the checksum that zip and PNG use."
    data [binary!]
    /local crc byte
] [
    set crc -1
    repeat byte data [
        xor byte crc
        and byte 255
        pickz byte table byte
        lsr crc 8
        xor crc byte
    ]
    compl crc
    return crc
]

either system/options/args [
    foreach name system/options/args [print [to-hex crc32 read/binary to file! name  name]]
] [
    print [to-hex crc32 to binary! "123456789"  "123456789"]
]
