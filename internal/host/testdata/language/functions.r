; Functions, words, objects and rebcode as a datatype.
f: func [a /by n /twice] [reduce [a by n twice]] f 1                  ;== [1 none none none]
f/twice/by 1 2                                  ;== [1 true 2 true]
f: func [/x a /y b] [a - b] f/y/x 1 10          ;== 9
apply :f [true 5 true 2]                        ;== 3
f: func [n [integer!]] [n] f "1"                ;** expect-arg
func [n [integr!]] []                           ;** invalid-arg
func [a A] []                                   ;** dup-vars
f: func ['w] [w] f anything                     ;== anything
f: func [v [any-type!]] [value? 'v] f           ;== false
f: function [a] [t] [t: a * 2] t: 0 reduce [f 4 t]                    ;== [8 0]
do has [t] [t]                                  ;== none
unset? do does [exit 1]                         ;== true
fib: func [n] [either n < 2 [n] [(fib n - 1) + fib n - 2]] fib 15     ;== 610
twice: func [[throw] b] [loop 2 b] do does [twice [return 1] 2]       ;== 1
f: make function! [a] [a + 1] f 1               ;== 2
reduce [first :f second :f third :f]            ;== [[a] [a + 1] [a]]
:f                                              ;== func [a][a + 1]
adder: closure [n] [func [x] [x + n]] f: adder 1 g: adder 10 reduce [f 1 g 1]   ;== [2 11]
map-each w [print append + fib] [type? get w]   ;== [native! action! op! function!]
N: 3 ADD n N                                    ;== 6

set [a b c] [1 2] reduce [a b c]                ;== [1 2 none]
set [a b] 0 reduce [a b]                        ;== [0 0]
unset 'a value? 'a                              ;== false
unset? get/any 'a                               ;== true
a: 1 use [a] [a: 2] a                           ;== 1
o: context [a: 5 show: does [a]] o/show         ;== 5
p: make o [a: 6 b: 7] reduce [o/show p/show]    ;== [5 6]
first p                                         ;== [self a show b]
reduce [in o 'b get in p 'b]                    ;== [none 7]
do bind [a * 2] p                               ;== 12
code: [a] bind/copy code in p 'self do code     ;== 1
p/c                                             ;** invalid-path
o: context [s: "x" at: 1x2] p: make o [] append p/s "y" p/at/x: 9 reduce [o/s o/at p/at]   ;== ["x" 1x2 9x2]
context [a: 'w b: "s"]                          ;== make object! [ a: 'w b: "s" ]
o: context [me: self] o                         ;== make object! [ me: make object! [...] ]
o: construct [a: b: yes c: print] get o         ;== [true true print]
o: load mold/all context [n: 2 f: does [n * 2]] o/n: 4 o/f            ;== 8
b: [size 3 name "x"] b/size: 4 i: 4 reduce [b/size b/:i b/(i - 3) b/9]          ;== [4 "x" size none]
b/colour                                        ;** invalid-path
system/words/add 1 2                            ;== 3
system/options/args                             ;== none

half: rebcode ["Halves." n [integer!] /local t] [gt.i n 0 braf done div.i n 2 label done return n]
reduce [half 9 type? :half rebcode? :half any-function? :half function? :half]  ;== [4 rebcode! true true false]
half 1.0                                        ;** expect-arg
first :half                                     ;== [n /local t]
second :half                                    ;== [gt.i n 0 braf 5 div.i n 2 label done return n]
third :half                                     ;== ["Halves." n [integer!] /local t]
help half                                       ;>> USAGE: half n DESCRIPTION: Halves. half is a rebcode value. ARGUMENTS: n -- (Type: integer)
f: make rebcode! [] [return 1] source f         ;>> f: rebcode [][return 1]
?? a                                            ;>> a: 1
text: copy "" save/all text :half g: load text g 20                   ;== 10
g: do mold :half g 8                            ;== 4
counter: context [n: 0 tick: rebcode [] [add.i n 1 return n]] other: make counter [n: 10]
reduce [counter/tick other/tick counter/tick]   ;== [1 11 2]
f: func [n /local g] [g: rebcode [] [mul.i n 3] g n] f 5              ;== 15
f: rebcode [a /local r] [apply r + [a 1] do a [r * 10] return a] f 2  ;== 30
f: rebcode [/local r] [apply r copy ["abc" true 2] return r] f        ;== "ab"
rebcode-define 'double [v] [add.i v v] f: rebcode [n] [double n return n] f 4   ;== 8
found? find system/internal/rebcodes "add.i"    ;== true
rgba-to-int 1 2 3 0                             ;== 66051
dot: 'mine reduce [dot rgba-to-int 0 0 1 0]     ;== [mine 1]
img: map-pixels/size rebcode [x r] [set r x] make image! 1x1 2x1 img/rgb        ;== #{000000010000}
f: rebcode [/local r] [do r [f]] f              ;** stack-overflow
