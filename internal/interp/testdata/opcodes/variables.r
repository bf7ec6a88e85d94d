; All three ways to set a variable set its type too.
ops [set] [[1 "a"] ["a" 2.5] [1 #[none]] [1 1x2] [1 #"a"]]      ;== ["a" 2.5 none 1x2 #"a"]
ops [set.i seti] [[#[none] 5] [1.5 -5] [0 #"a"] [0 #[true]]]    ;== [5 -5 97 1]
ops [set.d setd] [[#[none] 2.5] [1 -2.5]]                       ;== [2.5 -2.5]
op [set.i] [0 1.5]                                              ;** expect-arg
op [set.d] [0 1]                                                ;** expect-arg to-dec q
run [set v [a b]  return v]                                     ;== [a b]
run [set v 'word  return v]                                     ;== word
run [return v]                                                  ;== none
run [set v never-set]                                           ;** no-value never-set has no value
run [SET V 1  Add.I v 1  RETURN V]                              ;== 2

; Position alone tells an opcode from a variable or a label.
call rebcode [exp neg] [exp exp  neg neg  bra add  exit  label add  to-dec neg  add.d exp neg  return exp] [0.0 3]   ;== -2.0

; T.
flags [sett] [[#[false]] [#[none]] [0] [#[true]] [-1] [0.0] [""] [#"^@"]]       ;== [false false false true true true true true]
run [gett v  return v]                                          ;== false
run [sett 1  set a 1  add.i a 1  gett v  return v]              ;== true

; Words held in variables.
kept: 5
run [set a 'kept  getw v a  return v]                           ;== 5
run [set a 'kept  get v a  return v]                            ;== 5
run [set a 'kept  setw a "six"  return kept]                    ;== "six"
run [set n 1  set a 'n  setw a 7  add.i n 1  getw v a  return v]                ;== 8
o: context [field: 1]  call rebcode [w] [setw w 2] reduce [in o 'field]  o/field ;== 2
run [set a 1  getw v a]                                         ;** expect-arg
run [setw a 1]                                                  ;** expect-arg
ops [type?] [[0 1] [0 1.0] [0 "a"] [0 #[none]]]                 ;== [integer! decimal! string! none!]
run [type? v never-set  return v]                               ;== unset!
reduce [run [value? never-set  gett v  return v]  run [value? kept  gett v  return v]  run [value? n  gett v  return v]]   ;== [false true true]

; Variables of objects, of enclosing functions, and of enclosing rebcode.
o: context [n: 1  bump: rebcode [] [add.i n 1]]  call get in o 'bump []  o/n    ;== 2
f: func [k] [call rebcode [] [mul.i k 3] []  k]  reduce [f 2 f 5]               ;== [6 15]
f: func [k] [either k = 0 [0] [add f k - 1 call rebcode [] [return k] []]]  f 4 ;== 10
use [hidden] [hidden: 1  f: rebcode [] [add.i hidden 1  return hidden]]  f  f   ;== 3
run [set n 2  do g [rebcode [] [mul.i n 5]]  apply r g []  apply r g []  return n]      ;== 50
foreach k [1 2] [f: rebcode [] [return k]]  f                   ;== 2

; Ordinary Rebol sees and sets the locals.
run [set a 3  do v [b: a * 2  a + 1]  add.i v b  return v]      ;== 10
run [sett 1  do v [false]  gett r  return r]                    ;== true
run [do v [reduce [system/version/1]]  return v]                ;== [2]
call rebcode [code /local v] [do v code  return v] [[1 + 2]]    ;== 3
run [do v []  value? v  gett r  return r]                       ;== false
run [do v [1 / 0]]                                              ;** zero-divide
catch [run [do v [throw 'out]]]                                 ;== out
deep: rebcode [n /local r] [eq.i n 0  ift [return 0]  do r [deep n - 1]  add.i r n  return r]  deep 10   ;== 55

; Output.
run [set n 2  print n  print "a b"  print ["n is" n + 1]]       ;>> 2 a b n is 3
run [set s "a"  probe s  probe [n "b"]]                         ;>> "a" [n "b"]
run [set s "a"  ?? s  ?? kept  ?? never-set]                    ;>> s: "a" kept: "six" never-set: unset
run [comment "text"  comment [return 1]  escape?  escape  return 2]             ;== 2
