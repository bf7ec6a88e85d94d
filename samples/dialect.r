REBOL [
    Title: "A dialect compiled to rebcode"
    Purpose: "parse turns arithmetic with the usual precedence into a rebcode function."
    Usage: "rcimg run samples/dialect.r"
]

compiler: context [
    ; Each operand goes into a temporary of its own: t1, t2 and so on, used as a stack.
    code: temporaries: depth: none
    top: does [pick temporaries depth]

    push: func [operand] [
        depth: depth + 1
        if not top [append temporaries to word! join "t" depth]
        emit [set (top) (operand)  to-dec (top)]
    ]

    combine: func [opcode] [
        depth: depth - 1
        emit [(opcode) (top) (pick temporaries depth + 1)]
    ]

    emit: func [instructions] [
        append code new-line compose instructions true
    ]

    operand: none
    sum: [product any ['+ product (combine 'add.d) | '- product (combine 'sub.d)]]
    product: [factor any ['* factor (combine 'mul.d) | '/ factor (combine 'div.d)]]
    factor: [
        'sqrt factor (emit [sqrt (top)])
        | into sum
        | set operand [number! | word!] (push operand)
    ]

    compile: func ["Makes a rebcode function of a formula." arguments [block!] formula [block!]] [
        code: copy []
        temporaries: copy []
        depth: 0
        if not parse formula sum [make error! join "not a formula: " mold formula]
        emit [return (top)]
        rebcode compose [(arguments) /local (temporaries)] code
    ]
]

hypotenuse: compiler/compile [a b] [sqrt (a * a + b * b)]
source hypotenuse
print hypotenuse 3 4

celsius: compiler/compile [f] [(f - 32) * 5 / 9]
print celsius 212
