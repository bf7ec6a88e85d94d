; Integers are 32-bit two's complement, and wrap.
ops [add.i add] [[2 3] [-2 -3] [2147483647 1]]                  ;== [5 -5 -2147483648]
ops [sub.i sub] [[2 3] [-2147483648 1]]                         ;== [-1 2147483647]
ops [mul.i mul] [[6 -7] [65536 65536] [65537 65537]]            ;== [-42 0 131073]
ops [div.i div] [[7 2] [-7 2] [7 -2] [-7 -2] [-2147483648 -1]]  ;== [3 -3 -3 3 -2147483648]
ops [rem.i rem] [[7 2] [-7 2] [7 -2] [-7 -2] [-2147483648 -1]]  ;== [1 -1 1 -1 0]
op [div.i] [1 0]                                                ;** zero-divide q is 0
op [rem.i] [1 0]                                                ;** zero-divide
run [set v 1  div.i v 0]                                        ;** zero-divide
ops [min.i min] [[1 2] [2 -1] [-2147483648 2147483647]]         ;== [1 -1 -2147483648]
ops [max.i max] [[1 2] [2 -1] [-2147483648 2147483647]]         ;== [2 2 2147483647]
ops [neg.i neg] [[5] [-5] [0] [-2147483648]]                    ;== [-5 5 0 -2147483648]
ops [abs.i abs] [[5] [-5] [-2147483648]]                        ;== [5 5 -2147483648]
ops [sign] [[-9] [0] [9] [-0.1] [-0.0] [1e300] [1.#NaN]]        ;== [-1 0 1 -1 0 1 0]

; Bits. Counts are taken modulo 32.
ops [and] [[12 10] [-1 255]]                                    ;== [8 255]
ops [or] [[12 10] [-256 255]]                                   ;== [14 -1]
ops [xor] [[12 10] [-1 1]]                                      ;== [6 -2]
ops [compl] [[0] [5] [-2147483648]]                             ;== [-1 -6 2147483647]
ops [lsl] [[1 4] [1 31] [1 32] [1 33] [1 -1]]                   ;== [16 -2147483648 1 2 -2147483648]
ops [lsr] [[256 4] [-1 28] [-1 32] [-1 -1]]                     ;== [16 15 -1 1]
ops [asr] [[256 4] [-256 4] [-1 31] [-8 33]]                    ;== [16 -16 -1 -4]
ops [rotl] [[1 4] [-2147483647 1] [5 32] [2 -1]]                ;== [16 3 5 1]
ops [rotr] [[16 4] [3 1] [5 32] [1 -1]]                         ;== [1 -2147483647 5 2]
to-hex op [bswap] reduce [to integer! #11223384]                ;== #84332211
ops [ext8] [[127] [128] [511] [256]]                            ;== [127 -128 -1 0]
ops [ext16] [[32767] [32768] [131071] [65536]]                  ;== [32767 -32768 -1 0]
ops [not] [[0] [1] [-7] [#[true]] [#[false]]]                   ;== [1 0 0 false true]

; Two logic! values give a logic!, which goes to T too. Integers leave T alone.
pairs: [[#[true] #[true]] [#[true] #[false]] [#[false] #[false]]]
reduce [ops [and] pairs  ops [or] pairs  ops [xor] pairs]       ;== [[true false false] [true true false] [false true false]]
reduce [flags [and] pairs  flags [or] pairs  flags [xor] pairs] ;== [[true false false] [true true false] [false true false]]
run [set v 1  or v 1  gett a  sett 1  and v 0  gett b  do r [reduce [a b]]  return r]   ;== [false true]
ops [and] [[#[true] 3] [3 #[true]]]                             ;== [1 1]
flag [not] [#[false]]                                           ;== false

; What else the integer opcodes read.
ops [add.i] [[#"a" 1] [1 #"a"] [#[true] #[true]] [5 #[false]]]  ;== [98 98 2 5]
run [set.i v #FF00FF00  return v]                               ;== -16711936
run [set v 0  or v 255.0.0  return v]                           ;== -65536
run [set v 0  or v 1.2.3.4  return v]                           ;== 67174915
op [add.i] [1 2.0]                                              ;** expect-arg to-int q
op [add.i] [1.0 2]                                              ;** expect-arg to-int p
run [add.i n 1]                                                 ;** expect-arg set it first
op [lsl] ["1" 2]                                                ;** expect-arg p is a string!

; Random numbers cover the range, and no more.
op [randz] [1]                                                  ;== 0
run [set r 0  loop 200 [set v 5  randz v  set a 1  lsl a v  or r a]  return r]          ;== 31
op [randz] [0]                                                  ;** out-of-range
op [randz] [-3]                                                 ;** out-of-range

; Comparisons, on less, equal and greater.
three: [[-2147483648 1] [7 7] [2147483647 -1]]
flags [eq.i eq] three                                           ;== [false true false]
flags [neq.i neq] three                                         ;== [true false true]
flags [lt.i lt] three                                           ;== [true false false]
flags [lteq.i lteq] three                                       ;== [true true false]
flags [gt.i gt] three                                           ;== [false false true]
flags [gteq.i gteq geq gte geq.i gte.i] three                   ;== [false true true]
five: [[0 1 3] [1 1 3] [2 1 3] [3 1 3] [4 1 3]]
flags [glt.i glt] five                                          ;== [false false true false false]
flags [glte.i glte] five                                        ;== [false true true true false]
flags [eq.i] [[#"1" 49] [#[true] 1]]                            ;== [true true]
run [lt.i 1 2  gett r  return r]                                ;== true
flag [eq.i] [1 1.0]                                             ;** expect-arg
