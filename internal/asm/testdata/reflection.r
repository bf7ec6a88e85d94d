; The assembled body shows labels as offsets, and assembles to the same function.
f: rebcode [n] [label top  add.i n 1  gt.i n 100  brat done  bra top  label done  return n]
second :f                                       ;== [label top add.i n 1 gt.i n 100 brat 4 bra -10 label done return n]
g: rebcode third :f second :f  g 1              ;== 101
second rebcode [n] [brab [a b] n  label a  exit  label b]                       ;== [brab [2 5] n label a exit label b]
second rebcode [n] [brab a n  exit  label a]    ;== [brab 3 n exit label a]
second rebcode [n] [loop 2 [bra x  label x]  comment "kept"  addd n 1]          ;== [loop 2 [bra 2 label x] comment "kept" addd n 1]
clear second :f  f 1                            ;== 101
body: [return 1]  f: rebcode [] body  clear body  f                             ;== 1
f: rebcode [] [return [a]]  g: make :f [n] [return n]  reduce [f g 2]           ;== [[a] 2]

; What mold, save and source write loads back.
f: rebcode ["Doc" x [decimal!] /by k /local s] [set s "a^/"  mul.d x 0.1  sett by  braf 3  add.d x k  set s #[none]  return x]
mold :f                                         ;== {rebcode ["Doc" x [decimal!] /by k /local s][set s "a^^/" mul.d x 0.1 sett by braf 3 add.d x k set s none return x]}
g: do mold :f  g/by 10.0 2.0                    ;== 3.0
text: copy ""  save/all text reduce [:f :f]  g: second load text  reduce [type? :g  g 5.0  (mold/all :g) == mold/all :f]   ;== [rebcode! 0.5 true]
o: load mold/all context [n: 1  bump: rebcode [] [add.i n n  return n]]  o/bump  o/bump         ;== 4
f: rebcode [] [return 0.30000000000000004]  0.30000000000000004 == do load mold/all :f          ;== true

; More than 127 variables, constants and globals need wide instructions.
words: collect [repeat i 400 [keep to word! join "v" i]]
body: collect [
    repeat i 400 [keep compose [set (words/:i) (i * 1000)]]
    foreach w next words [keep compose/deep [apply v1 plus [v1 (w)]]]
    keep [return v1]
]
plus: rebcode [a b] [add.i a b  return a]
do rebcode append [/local] words body             ;== 80200000
reduce [do rebcode [] body  v400]               ;== [80200000 400000]
