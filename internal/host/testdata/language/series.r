; Positions, editing, searching and sorting.
s: next [a b c] reduce [index? s length? s head? s tail? s first s last s]      ;== [2 2 false false b c]
reduce [pick s -1 pick s 0 pick s 3 pick s true pick s false]         ;== [a none none b c]
reduce [skip s 99 skip s -99 at s 2 at s -1 back head s]              ;== [[] [a b c] [c] [a b c] [a b c]]
third s                                         ;** past-end
last ""                                         ;** past-end
poke s 3 0                                      ;** out-of-range
poke #{00} 1 256                                ;** out-of-range
reduce [poke "ab" 2 #"X" poke #{0000} 1 255 poke 1x2 2 5 second 3x4 pick 1.2.3 4]   ;== ["aX" #{FF00} 1x5 4 none]
s: tail b: [1 2 3] clear b reduce [index? s length? s copy s head insert s 4]   ;== [4 0 [] [4]]

s: skip "abcde" 3 reduce [copy s copy/part s 1 copy/part s -2 copy/part head s s]   ;== ["de" "d" "bc" "abc"]
copy/part "abc" "abc"                           ;** invalid-part
b: [[1] "s"] c: copy/deep b append c/1 2 append c/2 "t" b             ;== [[1] "s"]
insert b: [c] [a b]                             ;== [c]
b                                               ;== [a b c]
head insert/only/dup [] [x] 2                   ;== [[x] [x]]
head insert/part [] [1 2 3] 2                   ;== [1 2]
head insert/dup "z" "ab" 3                      ;== "abababz"
head insert/dup "z" "ab" -1                     ;== "z"
append "n=" [1 #"," 2.5 none <b>]               ;== "n=1,2.5none<b>"
append #{01} [2 #{0304} "A" #"^(FF)"]           ;== #{0102030441FF}
s: "ab" append s s                              ;== "abab"
append next [1] 2                               ;== [1 2]
change b: [1 2 3] [x y]                         ;== [3]
head change next "abc" "WXYZ"                   ;== "aWXYZ"
head change/part "abcd" "-" 3                   ;== "-d"
head change/dup "abcd" #"." 2                   ;== "..cd"
head change/only [1 2] [x]                      ;== [[x] 2]
reduce [remove [1 2] remove/part "abc" 9 head remove/part tail "abc" -2 remove none]   ;== [[2] "" "a" none]
head clear next [1 2 3]                         ;== [1]
reduce [reverse "abc" reverse/part [1 2 3] 2 reverse 1x2 reverse 1.2.3]         ;== ["cba" [2 1 3] 2x1 3.2.1]
b: [1 2 3 4] reduce [take b take/last b take/part b 1 b]              ;== [1 4 [2] [3]]
reduce [join "a" [1 + 1 "b"] join %dir/ "f" join 1 2 join [a] ['b] rejoin [] rejoin [#"a" 1]]   ;== ["a2b" %dir/f "12" [a b] [] "a1"]
reduce [repend [] [1 + 1] reform [1 + 1 'x] remold [1 + 1] ajoin [%a 1]]        ;== [[2] "2 x" "[2]" "a1"]
reduce [array 2 array/initial [2 2] 0 array 0]  ;== [[none none] [[0 0] [0 0]] []]
b: array/initial 2 "" append b/1 "x" b          ;== ["x" ""]
b: [a] reduce [alter b 'a alter b 'c b]         ;== [false true [c]]
reduce [extract [1 2 3 4 5] 2 extract/index "abcd" 2 2 offset? b tail b maximum-of [1 9 2]]   ;== [[1 3 5] "bd" 1 [9 2]]

s: "one Two two" reduce [find s "two" find/case s "two" find/tail s #" " find/last s "o"]   ;== ["Two two" "two" "Two two" "o"]
reduce [find/match s "ONE" find/match s "two" find/part s "Two" 6 find/reverse tail s "t" find s 2]   ;== [" Two two" none none "two" none]
reduce [find/any s "t?o" find/any/match "a.png" "*.png" find/any s "x*" find s charset "w"]   ;== ["Two two" "" none "wo two"]
b: [a 1 [c] b: 2] reduce [find b [1] find/only b [c] find b block! find b 'b find b [a 2]]   ;== [[1 [c] b: 2] [[c] b: 2] [[c] b: 2] [b: 2] none]
reduce [find/skip [1 2 2 3] 2 2 find #{010203} 2 find [] 1]           ;== [[2 3] #{0203} none]
reduce [select [a 1 b 2] 'b select [a 1] 1 select "abc" #"b" select/skip [a b b c] 'b 2]   ;== [2 none #"c" [c]]
reduce [replace "a-b-c" "-" "+" replace/all "a-b-c" #"-" "--" replace/all [1 2 1] 1 [x y] replace/all "a1" 1 2]   ;== ["a+b-c" "a--b--c" [x y 2 x y] "a2"]
replace/all "abc" "" "x"                        ;== "abc"

reduce [sort [3 1.5 2] sort "bAaB" sort/case "bAaB" sort/reverse [1 3 2] sort/part [3 2 1] 2]   ;== [[1.5 2 3] "AabB" "ABab" [3 2 1] [2 3 1]]
sort/skip [b 1 a 2 b 0] 2                       ;== [a 2 b 1 b 0]
sort/skip/compare [b 1 a 2 c 0] 2 2             ;== [c 0 b 1 a 2]
sort/skip/all [b 1 b 0] 2                       ;== [b 0 b 1]
sort/compare ["ccc" "a" "bb" "d"] func [a b] [(length? a) < length? b]          ;== ["a" "d" "bb" "ccc"]
sort/compare [1 3 2] func [a b] [b - a]         ;== [3 2 1]
sort/skip [1 2 3] 2                             ;** out-of-range
b: [2 1] sort/compare b func [x y] [clear b true]                     ;** past-end
reduce [unique [1 2 1 "a" "A"] unique/case "aAa" union [1 2] [2 3] intersect [1 2] [2 3]]   ;== [[1 2 "a"] "aA" [1 2 3] [2]]
reduce [exclude [1 2] [2 3] difference [1 2] [2 3] union/skip [a 1] [a 2 b 3] 2]   ;== [[1] [1 3] [a 1 b 3]]
c: charset [#"0" - #"9" "ab"] map-each x "5acč" [found? find c x]     ;== [true true false false]
map-each x "5cč" [found? find complement c x]   ;== [false true true]
map-each x "ÿč" [found? find charset "ÿ" x]     ;== [true false]

reduce [trim "  a b  " trim/head " a " trim/tail " a " trim/all " a b" trim/lines " a ^/ b" trim/with "a-b" "-"]   ;== ["a b" "a " " a" "ab" "a b" "ab"]
reduce [trim " a ^/  b ^/ " trim/auto "  a^/   b" trim reduce [1 none]]         ;== ["a^/b^/" "a^/ b" [1]]
reduce [uppercase "aé" lowercase/part "AB" 1 to-hex -2 dehex "a%20b%"]          ;== ["AÉ" "aB" #FFFFFFFE "a b%"]
reduce [enbase "Man" enbase/base #{0F} 2 enbase/base "A" 16 debase "TWE=" debase/base "4" 16]   ;== ["TWFu" "00001111" "41" #{4D61} none]
decompress #{789C4B4C4A0600024D012703000000}  ;== "abc"
s: append/dup copy "" "0123456789" 30000 reduce [s = decompress compress s length? copy s last s]   ;== [true 300000 #"9"]
decompress #{789C4B}                            ;** bad-press
; Published check values of each algorithm.
to-hex checksum "123456789"                     ;== #0021CF02
to-hex checksum/method "123456789" 'crc32       ;== #CBF43926
checksum/method "abc" 'md5                      ;== #{900150983CD24FB0D6963F7D28E17F72}
checksum/secure "abc"                           ;== #{A9993E364706816ABA3E25717850C26C9CD0D89D}
checksum/method/key "what do ya want for nothing?" 'md5 "Jefe"        ;== #{750C783E6AB0B503EAA86E310A5DB738}
to-hex checksum/tcp #{0001F203F4F5F6F7}         ;== #0000220D
reduce [split-path %a/b/c.r split-path %c.r suffix? %a/c.png]         ;== [[%a/b/ %c.r] [%./ %c.r] %.png]

img: make image! 3x2 reduce [img/size length? img img/1]              ;== [3x2 6 0.0.0.255]
img/(2x1): 1.2.3 poke img 1 9.8.7.6 reduce [last img img/alpha pick img 3x0]    ;== [1.2.3.255 #{06FFFFFFFFFF} none]
copy/part skip img 1x1 5x5                      ;== make image! [2x1 #{000000010203}]
img = load mold/all img                         ;== true
img/rgb: 5.5.5 append img [1.1.1 1.1.1 1.1.1] reduce [img/size img/1] ;== [3x3 5.5.5.6]
make image! [1x1 255.0.0 128]                   ;== make image! [1x1 #{FF0000} #{80}]
img: make image! 3x2 change skip img 2 make image! [2x3 1.1.1] change/dup img 2.2.2 1x2 img/rgb   ;== #{020202000000010101020202000000010101}
make image! -1x1                                ;** invalid-arg
v: make vector! [decimal! 64 2] v/1: 3 v        ;== make vector! [decimal! 64 [3.0 0.0]]
v: make vector! [integer! 8 [1 200]] append v 2.9 to block! v         ;== [1 -56 2]
v = load mold/all v                             ;== true
sort make vector! [integer! 32 [3 1 2]]         ;== make vector! [integer! 32 [1 2 3]]
make vector! [integer! 12 1]                    ;** invalid-arg

a: copy [1] append/only a a                     ;== [1 [...]]
b: copy/deep a reduce [a = b same? b b/2 same? a b/2 form a]          ;== [true true false "1 ..."]
to string! a                                    ;== "11 ..."
to binary! a                                    ;** stack-overflow
do func [] a 'made                              ;== made
a: [] loop 2000 [a: reduce [a]] mold a          ;** stack-overflow
copy/deep a                                     ;** stack-overflow
a: [1] b: [1] loop 200 [a: reduce [a a] b: reduce [b b]] a = b        ;== true
