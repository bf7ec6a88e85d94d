; Every kind of function.
less: rebcode [a [integer!] b [integer!]] [sub.i a b  return a]
run [set a 9  apply r less [a 2]  add.i r a  return r]          ;== 16
run [apply r square-root [16]  return r]                        ;== 4.0
run [apply r length? ["abc"]  return r]                         ;== 3
run [apply r * [6 7]  return r]                                 ;== 42
join-up: func [a b] [join a b]  run [apply r join-up ["a" [1 + 1]]  return r]   ;== "a2"
call rebcode [f /local r] [apply r f [7 3]  return r] reduce [:less]            ;== 4
run [apply total less [5 1]]  total                             ;== 4
run [apply r type? ['a]  return r]                              ;== word!

; Refinements go by position, and missing arguments are none.
run [apply r checksum ["abc" none true]  return r]              ;== #{A9993E364706816ABA3E25717850C26C9CD0D89D}
run [apply r copy ["abcd" true 2]  return r]                    ;== "ab"
show: func [a /by n /twice] [reduce [a by n twice]]
run [apply r show []  return r]                                 ;== [none none none none]
run [apply r show [1 false 2 true]  return r]                   ;== [1 none none true]
run [apply r show [1 "on" 2]  return r]                         ;== [1 true 2 none]
scale: rebcode [a /by n [integer!] /local t] [sett by  ift [mul.i a n]  return a]
reduce [run [apply r scale [3]  return r]  run [apply r scale [3 true 5]  return r]  scale/by 3 7]   ;== [3 15 21]
run [apply r scale [3 false]  return r]                         ;== 3
both: rebcode [a b] [return b]  run [apply r both [1]  return r]                ;== none

; Each call has its own locals and T.
dirty: rebcode [/local v old] [set old v  set v 1  return old]  run [apply r dirty []  apply r dirty []  return r]   ;== none
t?: rebcode [/local v] [gett v  return v]  run [sett 1  apply r t? []  return r]                ;== false
clears: rebcode [] [sett 0]  run [sett 1  apply r clears []  gett v  return v]                  ;== true
run [set r 1  apply r clears []  value? r  gett v  return v]    ;== false
moves: rebcode [s] [next s  poke s 1 0]  over [apply v moves [s]  return s]     ;== [1 0 3 4 5]
sum: rebcode [n /local r] [eq.i n 0  ift [return 0]  set r n  sub.i r 1  apply r sum [r]  add.i r n  return r]
call :sum [1000]                                                ;== 500500
even: rebcode [n] [eq.i n 0  ift [return true]  sub.i n 1  apply n odd [n]  return n]
odd: rebcode [n] [eq.i n 0  ift [return false]  sub.i n 1  apply n even [n]  return n]
reduce [call :even [10]  call :even [7]]                        ;== [true false]

; A word that leaves the function still names its local, whatever is called in between.
peek: rebcode [w /local v] [getw v w  return v]  run [set n 4  apply a less [n 1]  apply r peek ['n]  return r]   ;== 4
run [set n 4  apply r set ['n 5]  return n]                     ;== 5

; Errors.
run [set v 1  apply r v []]                                     ;** expect-arg v is an integer!
run [apply r no-such-function []]                               ;** no-value
run [apply r less [1 2.0]]                                      ;** expect-arg argument b
run [apply r less [1]]                                          ;** expect-arg
run [apply r less [1 2 3]]                                      ;** invalid-arg takes 2 arguments
run [apply r square-root ["a"]]                                 ;** expect-arg
call :less [1 "2"]                                              ;** expect-arg
inner: rebcode [n] [
    div.i n 0                                                   ;<-
]
outer: rebcode [/local r] [apply r inner [1]]
run [apply r outer []]                                          ;** zero-divide in inner, called at
endless: rebcode [/local r] [apply r endless []]  call :endless []              ;** stack-overflow 100000 deep
