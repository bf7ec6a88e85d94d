; A rule is a new opcode.
rebcode-define 'swap [a b] [xor a b  xor b a  xor a b]
f: rebcode [x y] [swap x y  sub.i x y  return x]  f 1 10                        ;== 9
second :f                                       ;== [xor x y xor y x xor x y sub.i x y return x]
rebcode-define 'clamp ["Keeps v in a range." v [word!] low high] [max.i v low  min.i v high]
f: rebcode [n] [CLAMP n 0 255  return n]  reduce [f -4 f 9 f 300]               ;== [0 9 255]

; Its operands may be blocks, labels and opcodes, and it may use other rules.
rebcode-define 'when-zero [v body] [eq.i v 0  ift body]
rebcode-define 'jump-zero [v target] [eq.i v 0  brat target]
rebcode-define 'twice [opcode v n] [opcode v n  opcode v n]
rebcode-define 'byte [v] [clamp v 0 255]
f: rebcode [n] [when-zero n [return 'zero]  sub.i n 1  jump-zero n one  twice mul.i n 10  byte n  return n  label one  return 'one]
reduce [f 0 f 1 f 2 f 9]                        ;== [zero one 100 255]

; An operand may be named as an opcode is, and reaches into apply and do.
rebcode-define 'raise [v exp] [log-e v  mul.d v exp  exp v]
round do rebcode [x] [raise x 3  return x] 2.0  ;== 8
rebcode-define 'call-on [v f] [apply v f [v]  do v [v + 1]]
do rebcode [n] [call-on n negate  return n] 5   ;== -4

; Its labels are private to each use, and offsets count the values as written.
rebcode-define 'magnitude [v] [gteq.i v 0  brat done  neg.i v  label done]
f: rebcode [a b] [magnitude a  magnitude b  bra done  return 0  label done  add.i a b  return a]  f -3 -4   ;== 7
g: load mold/all :f  g -3 4                     ;== 7
f: rebcode [n] [bra 4  clamp n 0 1  return n]  f 5                              ;== 5
rebcode-define 'skip-one [v] [bra 3  add.i v 1  add.i v 10]
do rebcode [n] [skip-one n  return n] 0         ;== 10

; Other words are the function's if it has them, or else keep their binding.
scratch: 'global
rebcode-define 'square [v] [set scratch v  mul.i v scratch]
reduce [do rebcode [n /local scratch] [square n  return n] 3  scratch]          ;== [9 global]
reduce [do rebcode [n] [square n  return n] 4  scratch]                         ;== [16 4]

; A new rule of the same name leaves assembled functions alone.
rebcode-define 'answer [] [return 1]  f: rebcode [] [answer]
rebcode-define 'answer [] [return 2]  reduce [f  do rebcode [] [answer]]        ;== [1 2]

rebcode-define 'add [v] []                      ;** bad-rebcode is an opcode already
rebcode-define 'odd [1] []                      ;** bad-rebcode operands are words
rebcode [n] [clamp n 0]                         ;** bad-rebcode write it as: clamp v low high
rebcode [n] [clmap n 0 1]                       ;** bad-rebcode did you mean clamp?
rebcode-define 'broken [v] [add.i v "1"]        ;<-
rebcode [n] [broken n]                          ;** bad-rebcode in broken, called at

; An error at run time points into the rule, and names the use.
rebcode-define 'ratio [v n] [div.i v n]         ;<-
f: rebcode [a b] [
    ratio a 2
    ratio a b
]
f 1 0                                           ;** zero-divide in ratio, called at

; Rules that never end.
rebcode-define 'again [] [again]  rebcode [] [again]                            ;** bad-rebcode 256 deep
rebcode-define 'grow [b] [grow [b b]]  error? try [rebcode [] [grow []]]        ;== true
rebcode-define 'r0 [] [comment [0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0]]
repeat i 40 [inner: to word! join "r" i - 1  rebcode-define to word! join "r" i [] reduce [inner inner]]
find get in disarm try [rebcode [] [r40]] 'message "grows"                      ;== "grows past 1048576 values"
