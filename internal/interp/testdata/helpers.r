; What the cases in opcodes/ are written with. The test supplies CALL, which takes
; a rebcode function and a block of arguments.

; Runs a body that has some locals.
run: func [body] [call rebcode [/local a b c g i n r s t v x y] body []]

; The one result that all the ways of doing something gave, or else all of them.
agreed: func [results] [
    either 1 = length? unique/case map-each r results [mold/all :r] [first results] [join [differ] results]
]

; Runs an opcode in each spelling, on arguments, literals and globals in turn.
variants: func [spellings values ending /local names globals results] [
    names: copy/part [p q r] length? values
    globals: copy/part [p* q* r*] length? values
    results: copy []
    foreach opcode spellings [
        append/only results call rebcode names compose [(opcode) (names) (ending)] values
        append/only results call rebcode [/local p] compose [set p (first values) (opcode) p (next values) (ending)] []
        set globals values
        append/only results call rebcode [/local p] compose [(opcode) (globals) set p p* (ending)] []
    ]
    agreed results
]

; The first operand after an opcode, and T after one.
op: func [spellings values] [variants spellings values [return p]]
flag: func [spellings values] [variants spellings values [gett p  return p]]

; The same for several blocks of operands.
ops: func [spellings cases] [map-each values cases [op spellings values]]
flags: func [spellings cases] [map-each values cases [flag spellings values]]

; A series of each type, holding the given small integers.
each-type: func [numbers /local image] [
    image: make image! as-pair length? numbers 1
    repeat i length? numbers [poke image i numbers/:i]
    reduce [copy numbers  to string! to binary! numbers  to binary! numbers  image  make vector! reduce [integer! 32 numbers]]
]

; Any of those as integers again, with a bar at its position unless that is its head.
plain: func [value /local numbers] [
    if not series? value [return value]
    numbers: map-each item head value [either tuple? item [item/3] [to integer! item]]
    if not head? value [insert at numbers index? value '|]
    numbers
]

; Runs a body on each type of series. s holds 1 to 5, and t is a like series of 7 to 9.
over: func [body /local firsts seconds] [
    firsts: each-type [1 2 3 4 5]
    seconds: each-type [7 8 9]
    agreed map-each k [1 2 3 4 5] [plain call rebcode [s t /local i n v] body reduce [firsts/:k seconds/:k]]
]
