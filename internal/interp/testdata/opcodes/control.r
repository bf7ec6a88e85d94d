; Conditions.
map-each k [0 1] [run [sett k  ift [return 'yes]  return 'no]]                  ;== [no yes]
map-each k [0 1] [run [sett k  iff [return 'yes]  return 'no]]                  ;== [yes no]
map-each k [0 1] [run [sett k  either [set r 'yes] [set r 'no]  return r]]      ;== [no yes]
run [sett 1  either [sett 0] [return 'both]  return 'one]                       ;== one
unset? run [exit  return 1]                                                     ;== true
unset? run []                                                                   ;== true
run [loop 2 [until [sett 1  ift [return "inner"]]]]                             ;== "inner"

; Loops. A count is read once, and the body cannot change the next turn.
run [set n 0  while [lt.i n 5] [add.i n 2]  return n]                           ;== 6
run [set n 9  while [lt.i n 5] [add.i n 2]  return n]                           ;== 9
run [set n 9  until [add.i n 1  gt.i n 0]  return n]                            ;== 10
run [set n 0  until [add.i n 1  eq.i n 4]  return n]                            ;== 4
map-each k [3 1 0 -2] [run [set n 0  loop k [add.i n 1]  return n]]             ;== [3 1 0 0]
run [set n 3  set r 0  loop n [add.i n 1  add.i r 1]  return r]                 ;== 3
run [repeat i 3 [print i  set i 9]]                                             ;>> 1 2 3
run [repeatz i 3 [print i  set i "x"]]                                          ;>> 0 1 2
run [set i 'same  repeat i 0 []  repeatz i -1 []  return i]                     ;== same
run [set n 3  repeat n n []  return n]                                          ;== 3
run [repeat turn 3 []]  turn                                                    ;== 3
run [set n 0  repeat a 3 [repeatz b a [loop 2 [add.i n 1]]]  return n]          ;== 12
run [repeat v [a "b" 1.5] [probe v]]                                            ;>> a "b" 1.5
over [next s  set n 0  repeat v s [mul.i n 10  add.i n v]  return n]            ;== 2345
over [set n 0  repeat v s [add.i n v  remove s 1]  return n]                    ;== 9
run [set n 2.0  loop n []]                                                      ;** expect-arg to-int n
run [repeat i n []]                                                             ;** expect-arg set it first

; A break leaves the innermost loop, through any condition, or else its block.
run [repeat i 9 [eq.i i 4  ift [sett 0  iff [either [] [break]]]]  return i]    ;== 4
run [repeat i 9 [gt.i i 2  breakt]  return i]                                   ;== 3
run [repeatz i 9 [lt.i i 5  breakf]  return i]                                  ;== 5
run [set n 0  loop 3 [loop 9 [add.i n 1  break]  add.i n 10]  return n]         ;== 33
run [set n 0  while [add.i n 1  eq.i n 3  breakt  sett 1] []  return n]         ;== 3
run [set n 0  until [add.i n 1  eq.i n 3  breakt  sett 0]  return n]            ;== 3
run [sett 1  ift [break  return 1]  return 2]                                   ;== 2
unset? run [break  return 1]                                                    ;== true

; Branches. Offsets count values from just after the branch.
run [bra over  return 1  label over  return 2]                                  ;== 2
run [set n 0  label top  add.i n 1  lt.i n 5  brat top  return n]               ;== 5
run [set n 0  label top  add.i n 1  gt.i n 5  braf top  return n]               ;== 6
run [bra 0  bra 2  return 1  return 2]                                          ;== 2
run [set n 0  add.i n 1  lt.i n 4  brat -8  return n]                           ;== 4
run [set n 0  loop 3 [bra end  return 0  label end]  loop 2 [add.i n 1  bra 2  return 0]  return n]   ;== 2
run [bra twice  label twice  return 1  label twice  return 2]                   ;== 1
run [bra LATE  return 1  label late  return 2]                                  ;== 2

; Computed branches.
try-each: func [indexes body] [map-each k indexes [call rebcode [n] body reduce [k]]]
try-each [0 2 4] [braw n  return 'a  return 'b  return 'c]                      ;== [a b c]
run [set n 0  set v -11  add.i n 1  eq.i n 3  brat 2  braw v  return n]         ;** bad-branch offset -11
run [set n 0  set v -10  add.i n 1  eq.i n 3  brat 2  braw v  return n]         ;== 3
try-each [1] [braw n  return 'a]                                                ;** bad-branch
try-each [99] [braw n  return 'a]                                               ;** bad-branch
try-each [-1 0 1 2] [brab [one two] n  return 'out  label one  return 1  label two  return 2]   ;== [out 1 2 out]
try-each [0 1 2] [brab [4 last 0] n  return 'a  return 'b  return 'c  label last  return 'd]    ;== [c d a]
try-each [0 2] [brab base n  return 'out  label base  return 1  return 2]       ;== [1 2]
try-each [0 2] [brab 2 n  return 'out  return 1  return 2]                      ;== [1 2]
try-each [1] [brab base n  label base  return 1]                                ;** bad-branch
table: [2 4]  try-each [0 1 2 -1] [brab table n  return 'out  return 1  return 2]               ;== [1 2 out out]
table: #{0402}  try-each [0 1] [brab table n  return 'out  return 1  return 2]  ;== [2 1]
table: [far]  try-each [0] [brab table n  return 'out  label far  return 1]     ;== [1]
table: ["a"]  try-each [0] [brab table n]                                       ;** bad-branch
table: 1.5  try-each [0] [brab table n]                                         ;** expect-arg
run [set n 0  label top  add.i n 1  brab [top top top] n  return n]             ;== 3
