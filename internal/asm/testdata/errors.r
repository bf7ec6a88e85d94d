; Errors of assembly point at the value to blame, and say how to mend it.
rebcode [n] [ad.i n 1]                          ;** bad-rebcode did you mean add.i?
rebcode [n] [retrun n]                          ;** bad-rebcode did you mean return?
rebcode [n] [frobnicate n]                      ;** bad-rebcode system/internal/rebcodes
rebcode [n] [add.i n]                           ;** bad-rebcode write it as: add.i v n
rebcode [n] [neg.i n 1]                         ;** bad-rebcode expected an opcode, found an integer!
rebcode [n] [n: 1]                              ;** bad-rebcode do v [...]
rebcode [n] [add.i 1 n]                         ;** bad-rebcode needs a variable
rebcode [n] [add.i n 1.5]                       ;** bad-rebcode end in .d
rebcode [n] [add.i n #GG]                       ;** bad-rebcode needs an integer
rebcode [n] [add.d n "1"]                       ;** bad-rebcode needs a decimal
rebcode [n] [pick n 5 1]                        ;** bad-rebcode needs a series
rebcode [n] [ift n]                             ;** bad-rebcode needs a block
rebcode [n] [set n n/1]                         ;** bad-rebcode not a path!
rebcode [n] [apply n abs [(n)]]                 ;** bad-rebcode not a paren!
rebcode [n] [wide]                              ;** bad-rebcode unknown opcode
rebcode [] to block! "return unbound"           ;** bad-rebcode no context
rebcode [n] [
    loop 2 [
        ift [mull.i n 2]                        ;<-
    ]
]                                               ;** bad-rebcode did you mean mul.i?
rebcode [n] [
    add.i n                                     ;<-
    add.i n 2
]                                               ;** bad-rebcode add.i is missing an operand

; A branch stays in its block, and lands on an instruction.
rebcode [] [bra nowhere]                        ;** bad-rebcode no label nowhere
rebcode [] [label finish  bra finsh]            ;** bad-rebcode did you mean finish?
rebcode [] [ift [bra out]  label out]           ;** bad-rebcode cannot leave its block
rebcode [] [bra in  ift [label in]]             ;** bad-rebcode no label in
rebcode [] [bra 1  return 1]                    ;** bad-branch offset 1
rebcode [] [bra 3  return 1]                    ;** bad-branch
rebcode [] [bra -3]                             ;** bad-branch
rebcode [] [bra 2147483647]                     ;** bad-branch
rebcode [] [bra "a"]                            ;** bad-rebcode a label or an offset
rebcode [] [label 1]                            ;** bad-rebcode needs a word
rebcode [n] [brab [0 missing] n]                ;** bad-rebcode no label missing
rebcode [n] [brab 1.5 n]                        ;** bad-rebcode a block of targets

; Limits.
b: [ift] append/only b b  rebcode [] b          ;** bad-rebcode 256 deep
b: [exit] loop 300 [b: reduce ['ift b]]  rebcode [] b                           ;** bad-rebcode 256 deep
b: append/dup copy [] 'exit 1048577  rebcode [] b                               ;** bad-rebcode 1048576 values
b: [comment] append/only b b  unset? do rebcode [] b                            ;== true
