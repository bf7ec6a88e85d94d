; Evaluation, conditions, loops and errors.
2 + 3 * 4                                       ;== 20
2 + abs -3 * 4                                  ;== 14
x: 4 - 1  (- x) * 2                             ;== -6
* 2 3                                           ;** no-op-arg
1 +                                             ;** no-op-arg
a: b: 5  a + b                                  ;== 10
a: ()                                           ;** need-value
never-set                                       ;** no-value
append [1]                                      ;** no-arg
append 1 2                                      ;** expect-arg
copy/wide []                                    ;** no-refine
do :max 3 8                                     ;== 8
do "6 * 7"                                      ;== 42
do/next [1 + 2 3]                               ;== [3 [3]]
do 'x                                           ;== 3
reduce [if 0 ['a] if none ['b] unless false ['c] either "" [1] [2]]   ;== [a none c 1]
reduce [any [] all [] any [false 2] all [1 false] all [1 2]]          ;== [none true 2 none 2]
case [false [1] 2 > 1 [2] true [3]]             ;== 2
case [false [1]]                                ;== none
case/all [true [prin 1] false [prin 2] true [prin 3]]                 ;>> 13
switch 'b [a [1] b c [2]]                       ;== 2
switch/default 9 [1 [1]] ['other]               ;== other
switch 9 [1 [1]]                                ;== none
switch type?/word 1.0 [integer! [1] decimal! [2]]                     ;== 2
compose [a (1 + 1) ([b c]) () [(d)]]            ;== [a 2 b c [(d)]]
compose/deep/only [[([1])]]                     ;== [[[1]]]
comment [anything] also 1 2                     ;== 1
quote a:                                        ;== a:

n: 0 loop 3 [n: n + 2]                          ;== 6
loop -2 [1]                                     ;== none
repeat i 3 [prin i i: 9]                        ;>> 123
repeat c "xy" [prin c]                          ;>> xy
i: 'outer repeat i 2 [] i                       ;== outer
for i 10 1 -4 [prin [i ""]]                     ;>> 10 6 2
for v 0.5 1.5 0.5 [prin [v ""]]                 ;>> 0.5 1.0 1.5
for c #"a" #"e" 2 [prin c]                      ;>> ace
for i 2147483646 2147483647 5 [prin i]          ;>> 2147483646
for i 2 1 1 [prin i]                            ;>>
for p s: "abc" back tail s 1 [prin [p ""]]      ;>> abc bc c
foreach [k v] [a 1 b] [prin [k v ""]]           ;>> a 1 b none
s: [1 2 3] forall s [prin s/1] prin index? s    ;>> 1231
forall s [if s/1 = 2 [break]] s                 ;== [2 3]
s: "abcde" forskip s 2 [prin s/1]               ;>> ace
n: 0 while [n < 3] [n: n + 1]                   ;== 3
until [n: n - 1  n = 0]                         ;== true
while [] []                                     ;** no-return
forever [n: n + 1  if n = 4 [break/return n * 2]]                     ;== 8
repeat i 4 [if odd? i [continue] prin i]        ;>> 24
remove-each n [1 2 3 4 6] [even? n]             ;== [1 3]
remove-each [a b] "aabbc" [a = #"b"]            ;== "aac"
map-each n [1 2] [n * n]                        ;== [1 4]
collect [repeat i 2 [keep i keep/only [x]]]     ;== [1 [x] 2 [x]]
break                                           ;** no-loop
return 1                                        ;** no-function
throw 1                                         ;** no-catch
catch [loop 2 [throw 'out] 0]                   ;== out
catch/name [catch [throw/name 1 'far] 2] [near far]                   ;== 1
catch/quit [quit/return 3]                      ;== 3

error? try [1 / 0]                              ;== true
try [5]                                         ;== 5
attempt [1 / 0]                                 ;== none
e: disarm try [1 / 0] reduce [e/code e/type e/id e/near]              ;== [400 math zero-divide [1 / 0]]
e: disarm try [missing-word] e/arg1             ;== missing-word
e: disarm try [make error! "bad" 1] reduce [e/type e/id e/arg1]       ;== [user message "bad"]
if true [make error! "raised"] 1                ;** message
x: any [none make error! "raised"] 1            ;** message
make error! [math overflow]                     ;** overflow
make error! [limit timeout]                     ;** invalid-arg
if error? e: try [1 / 0] [e] 1                  ;** zero-divide
e: try [1 / 0] error? e                         ;== true
print try [1 / 0]                               ;** zero-divide
1 + try [1 / 0]                                 ;** zero-divide
f: func [[catch]] [throw make error! "up"] error? try [f]             ;== true
loop 1 [try [break/return 1] 2]                 ;== 1
f: does [f] f                                   ;** stack-overflow
b: [do b] error? try b                          ;== true
p: to paren! [] insert/only p p do p            ;** stack-overflow
map-each b [[first []] [1]] [if error? e: try b [get in disarm e 'code]]   ;== [315 none]
e: try [abs "a"] reduce [same? disarm e disarm e get in disarm e 'arg3]         ;== [true [number! char! money! pair! time!]]
if true [1] else [2]                            ;** else-gone
