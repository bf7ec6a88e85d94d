; A processor emulator in one generated function, as published programs have it: two
; 256-way tables and over a thousand labels. The machine has eight byte registers.
;
;   00 halt          01 n  jump to n if r0 is not 0       08+d n  load n into d
;   40+8d+s  d := s  80+8k+s  r0 := r0 (operation k) s    C0+d    decrement d
;   FE x     a second table, x = 32k+8n+d: operation k on d and the number n+1
; Any other byte is illegal.

registers: [r0 r1 r2 r3 r4 r5 r6 r7]
operations: [add.i sub.i and or xor mul.i div.i max.i]
name: func [kind n] [to word! rejoin [kind "_" copy/part skip to-hex n 6 2 "'"]]

rebcode-define 'fetch [v] [pickz v memory pc  add.i pc 1]
rebcode-define 'wrap [v] [glte.i v 0 255  brat fits  and v 255  label fits]

first-table: func [n /local d s] [
    d: pick registers n and 56 / 8 + 1
    s: pick registers n and 7 + 1
    case [
        n = 0 [[bra halted]]
        n = 1 [[fetch x  eq.i r0 0  iff [set pc x]]]
        n = 254 [compose/only [fetch x  brab (collect [repeat k 256 [keep name "fe" k - 1]]) x]]
        n and 248 = 8 [compose [fetch (s)]]
        n and 192 = 64 [compose [set (d) (s)]]
        n and 192 = 128 [compose [(pick operations n and 56 / 8 + 1) r0 (s)  wrap r0]]
        n and 248 = 192 [compose [sub.i (s) 1  wrap (s)]]
        true [[bra illegal]]
    ]
]
second-table: func [n /local d] [
    d: pick registers n and 7 + 1
    compose [(pick operations n and 224 / 32 + 1) (d) (n and 24 / 8 + 1)  wrap (d)]
]

body: collect [
    foreach r append [pc count] registers [keep reduce ['set r 0]]
    keep [label next-op  add.i count 1  fetch x  brab]
    keep/only collect [repeat k 256 [keep name "op" k - 1]]
    keep 'x
    foreach [kind table] reduce ["op" :first-table "fe" :second-table] [
        for n 0 255 1 [
            keep compose [label (name kind n)  (table n)  bra (name join "end" kind n)  label (name join "end" kind n)  bra next-op]
        ]
    ]
    keep [label illegal  do x [make error! join "illegal opcode " x]]
    keep compose/deep [label halted  do x [reduce [(registers) count]]  return x]
]
emulate: rebcode append [memory /local pc count x] registers body
1000 < length? remove-each v second :emulate [not equal? v 'label]              ;== true

; Twelve turns of Fibonacci in r1 and r2, counted in r7: 3 + 12 * 8 + 1 instructions.
emulate #{0900 0A01 0F0C  41 82 4A 50 C7 47 40 0106  00}                        ;== [0 144 233 0 0 0 0 0 100]

; The second table: 100 * 3 wraps to 44, then over 4, then minus 2.
emulate #{0B64 FEB3 FEDB FE2B 00}               ;== [0 0 0 9 0 0 0 0 5]

; 256 turns within each of 200, which is long enough for any engine to compile.
last emulate #{0FC8  C6 46 0102  C7 47 0102  00}                                ;== 154202

; Errors name the variable, and point at the template that made the instruction.
emulate #{FF}                                   ;** message illegal opcode 255
emulate #{08}                                   ;** out-of-range test.r:13:28: index 1 is outside memory
emulate #{B5}                                   ;** zero-divide r5 is 0
emulate #{B5}                                   ;** zero-divide follows label op_B5'
