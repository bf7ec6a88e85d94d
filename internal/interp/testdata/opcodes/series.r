; A position stops at the head, but may pass the tail.
over [next s  return s]                                         ;== [1 | 2 3 4 5]
over [skip s 3  back s  return s]                               ;== [1 2 | 3 4 5]
over [back s  return s]                                         ;== [1 2 3 4 5]
over [skip s 4  skip s -2  return s]                            ;== [1 2 | 3 4 5]
over [skip s -9  next s  return s]                              ;== [1 | 2 3 4 5]
over [tail s  return s]                                         ;== [1 2 3 4 5 |]
over [tail s  head s  return s]                                 ;== [1 2 3 4 5]
over [skip s 9  next s  index? n s  return n]                   ;== 11
over [skip s 9  skip s -8  return s]                            ;== [1 | 2 3 4 5]
over [skip s 2147483647  skip s 2147483647  index? n s  gt.i n 0  gett v  return v]     ;== true
at-each: func [test] [map-each k [0 4 5 6] [over compose [skip s k (test) return v]]]
at-each [head? s  gett v]                                       ;== [true false false false]
at-each [tail? s  gett v]                                       ;== [false false true true]
at-each [past? s  gett v]                                       ;== [false false false true]
at-each [index? v s]                                            ;== [1 5 6 7]
at-each [length? v s]                                           ;== [5 1 0 0]
cursor: "abc"  run [next cursor]  cursor                        ;== "bc"
run [set s 1  next s]                                           ;** expect-arg s is an integer!
run [length? n s]                                               ;** expect-arg set it first

; An index counts from the position, and may be negative.
map-each k [-2 0 2] [over [skip s 2  pickz v s k  return v]]    ;== [1 3 5]
map-each k [-1 0 1 3] [over [skip s 2  pick v s k  return v]]   ;== [1 2 3 5]
over [skip s 7  pickz v s -3  return v]                         ;== 5
over [skip s 2  pokez s -2 9  pokez s 2 8  return s]            ;== [9 2 | 3 4 8]
over [skip s 2  poke s 0 9  poke s 1 8  return s]               ;== [1 9 | 8 4 5]
over [set t s  next t  poke t 1 0  return s]                    ;== [1 0 3 4 5]
outside: func [body] [map-each s each-type [1 2] [get in disarm try [call rebcode [s /local v] body reduce [s]] 'id]]
unique collect [foreach body [
    [pick v s 0] [pick v s 3] [pickz v s -1] [pickz v s 2] [pickz v s -2147483648]
    [poke s 0 0] [poke s 3 0] [pokez s -1 0] [pokez s 2 0] [next s  pokez s 2147483647 0]
] [keep outside body]]                                          ;== [out-of-range]
run [set s "abc"  pick v s 4]                                   ;** out-of-range from 1 to 3
run [set s "abc"  set n 1.0  pick v s n]                        ;** expect-arg

; What each type holds.
run [pick v [a "b" 1.5] 2  return v]                            ;== "b"
run [set s [0 0]  poke s 1 "a"  poke s 2 [b]  return s]         ;== ["a" [b]]
run [pick v "é€" 2  return v]                                   ;== 8364
run [set s "ab"  poke s 1 #"X"  poke s 2 8364  return s]        ;== "X€"
run [set s "ab"  poke s 1 -1]                                   ;** expect-arg
run [set s "ab"  poke s 1 "c"]                                  ;** expect-arg
run [set s #{0000}  poke s 1 511  poke s 2 -2  pick v s 2  return v]            ;== 254
img: make image! [2x1 1.2.3 4]  run [pick v img 1  return v]    ;== 67174915
run [poke img 2 #80FF0001  poke img 1 9.8.7]  reduce [img/1 img/2]              ;== [9.8.7.255 255.0.1.128]
w: make vector! [decimal! 64 [0.5 1.5]]  run [pick v w 2  poke w 1 v  poke w 2 3]  to block! w  ;== [1.5 3.0]
w: make vector! [decimal! 32 1]  run [poke w 1 0.1  pick v w 1  return v]       ;== 0.100000001490116
w: make vector! [integer! 8 1]  run [poke w 1 200  pick v w 1  return v]        ;== -56
w: make vector! [unsigned integer! 16 1]  run [poke w 1 -1  pick v w 1  return v]               ;== 65535
run [poke w 1 1.5]                                              ;** expect-arg

; Copies.
map-each k [2 0 9 -1] [over [next s  copy v s k  return v]]     ;== [[2 3] [] [2 3 4 5] [2 3 4 5]]
over [copy v s -1  poke v 1 0  return s]                        ;== [1 2 3 4 5]
over [skip s 9  copy v s -1  return v]                          ;== []
img: make image! 3x2  get in context [size: run [copy v img -1  do r [v/size]  return r]] 'size ;== 3x2
f: rebcode [/local s] [copy s "ab" -1  insert s "x" -1  return s]  f  f         ;== "xab"
over [copy v s -2]                                              ;** out-of-range

; Insertions and changes leave the position where it is.
over [skip s 2  insert s t -1  return s]                        ;== [1 2 | 7 8 9 3 4 5]
over [next t  insert s t 1  return s]                           ;== [8 1 2 3 4 5]
over [tail s  insert s t 9  return s]                           ;== [1 2 3 4 5 | 7 8 9]
map-each k [2 -1 0] [over [insert s 0 k  return s]]             ;== [[0 0 1 2 3 4 5] [0 1 2 3 4 5] [1 2 3 4 5]]
over [set t s  next s  insert s t 2  return s]                  ;== [1 | 1 2 2 3 4 5]
over [skip s 9  insert s 6 1  head s  return s]                 ;== [1 2 3 4 5 6]
over [next s  change s t -1  return s]                          ;== [1 | 7 8 9 5]
over [change s t 2  return s]                                   ;== [7 8 3 4 5]
map-each k [2 -1 0] [over [change s 0 k  return s]]             ;== [[0 0 3 4 5] [0 2 3 4 5] [1 2 3 4 5]]
over [set t s  next s  change s t 3  return s]                  ;== [1 | 1 2 3 5]
over [skip s 4  change s 0 3  length? n s  return n]            ;== [differ 3 3 3 1 3]
run [set s "ab"  insert s #{4344} -1  return s]                 ;== "CDab"
run [set s #{00}  change s "AB" -1  return s]                   ;== #{4142}
run [set s []  insert s "ab" 2  return s]                       ;== ["ab" "ab"]
run [set s "ab"  insert s [1] 1]                                ;** expect-arg
img: make image! 2x1  run [insert img 0 4]  img/size            ;== 2x3

; Removals.
map-each k [2 0 9 -1] [over [next s  remove s k  return s]]     ;== [[1 | 4 5] [1 | 2 3 4 5] [1 |] [1 |]]
over [skip s 2  clear s  return s]                              ;== [1 2 |]
over [skip s 9  clear s  remove s 1  head s  return s]          ;== [1 2 3 4 5]
over [set t s  tail t  clear s  past? t  gett v  return v]      ;== true
img: make image! 2x3  run [remove img 2]  img/size              ;== 2x2
