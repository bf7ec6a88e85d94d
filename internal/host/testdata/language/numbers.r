; Arithmetic, comparison and conversion.
reduce [6 / 3 7 / 2 -7 // 2 7.5 // 2 2 ** 10 mod -7 3 modulo 1 0.1]   ;== [2 3.5 -1 1.5 1024.0 2 0.0]
2147483647 + 1                                  ;** overflow
65536 * 65536                                   ;** overflow
-2147483648 / -1                                ;** overflow
abs -2147483648                                 ;** overflow
1e308 * 10.0                                    ;** overflow
1.0 / 0.0                                       ;** zero-divide
1 // 0                                          ;** zero-divide
1 + "a"                                         ;** expect-arg
reduce [12 and 10 12 or 10 12 xor 10 complement 0 true xor true]      ;== [8 14 6 -1 false]
reduce [#{F00F} and #{FF} complement #{0F}]     ;== [#{F000} #{F0}]
reduce [shift -16 2 shift/logical -1 28 shift/left 3 4 shift 1 -2 shift 5 40]   ;== [-4 15 48 4 0]
shift/left 1 31                                 ;** overflow
reduce [#"a" + 1 #"^(FF)" + 2 1 + #"a"]         ;== [#"b" #"^A" 98]
reduce [3x4 * 2 7x9 / 2 2 * 1x2 5x5 * 0.5 1x2 + 3x4 negate 1x-2 as-pair 1.9 2]  ;== [6x8 3x4 2x4 2x2 4x6 -1x2 1x2]
reduce [200.100.0 + 100 10.20.30 - 15 10.20.30 * 0.5 1.2.3 + 1.1.1.1 complement 0.255.5]   ;== [255.200.100 0.5.15 5.10.15 2.3.4.1 255.0.250]
reduce [1:30 + 0:45 1:00 / 4 1:00 / 0:30 0:01 + 1.5 $3 * 2]           ;== [2:15 0:15 2.0 0:01:01.5 $6.00]
reduce [28-Feb-2004 + 2 1-Mar-2005 - 1-Feb-2005 1-Jan-2000 + 25:00]   ;== [1-Mar-2004 28 2-Jan-2000/1:00]
d: 3-Nov-2005/8:30 reduce [d/year d/weekday d/time d/date]            ;== [2005 4 8:30 3-Nov-2005]
d/month: 13 d                                   ;== 3-Jan-2006/8:30
t: 1.2.3 t/2: 300 t                             ;== 1.255.3
reduce [min 2 1.5 max "a" "B" max 1x5 3x2 abs -0:01 sign? -2.5]       ;== [1.5 "B" 3x5 0:01 -1]
reduce [zero? 0x0 even? 4 odd? -3 negative? -0.1 positive? 0]         ;== [true true true true false]

map-each x [0.5 1.5 2.5 -2.5 2.4] [round x]                           ;== [1 2 3 -3 2]
map-each x [0.5 1.5 2.5 -2.5] [round/even x]                          ;== [0 2 2 -2]
map-each x [2.9 -2.9] [reduce [round/down x round/floor x round/ceiling x]]     ;== [[2 2 3] [-2 -3 -2]]
map-each x [2.5 -2.5] [reduce [round/half-down x round/half-ceiling x]]         ;== [[2 3] [-2 -2]]
reduce [round/to 3.14159 0.01 round/to 17 5 round/to 17.4 5 round/to 1.005 0.01 round/to 7 0.5]   ;== [3.14 15 15 1.01 7.0]
reduce [round $2.50 round/to 1:08:20 0:05 round/even/to 0.45 0.1]     ;== [$3.00 1:10 0.4]
round/to 1 0                                    ;** zero-divide
round 1e10                                      ;** overflow

reduce [sine 30 cosine 90 sine 180 cosine 180 tangent 45 sine -450]   ;== [0.5 0.0 0.0 -1.0 1.0 -1.0]
reduce [arcsine 1 arccosine -1 arctangent 1 sine/radians pi / 2]      ;== [90.0 180.0 45.0 1.0]
reduce [square-root 2 exp 1 log-e 10 log-10 1000 log-2 1024]          ;== [1.4142135623731 2.71828182845905 2.30258509299405 3.0 10.0]
h: square-root 0.5 mold/all reduce [arccosine h arccosine negate h arcsine 0 arccosine 1 arctangent 1e16]   ;== "[45.0 135.0 0.0 0.0 90.0]"
mold/all reduce [arcsine/radians 0.5 arctangent/radians 2]            ;== "[0.5235987755982989 1.1071487177940904]"
tangent 270                                     ;** overflow
arcsine 2                                       ;** overflow
square-root -1                                  ;** positive
log-e 0                                         ;** positive

random/seed 7 a: random 1000000 random/seed 7 a = random 1000000      ;== true
sort unique collect [loop 200 [keep random 3]]  ;== [1 2 3]
sort random [3 1 2]                             ;== [1 2 3]
reduce [random 0 random/only [] random/only [a]]                      ;== [0 none a]

reduce [1 = 1.0 1 == 1.0 "a" = "A" "a" == "A" 'a = first [A:] 0.1 + 0.2 = 0.3]  ;== [true false true false true true]
reduce [#"a" = #"A" #"a" = 97 "a" = %a [1 [a]] = [1.0 [A]] 1.2.3 = 1.2.3.0]     ;== [false true false true true]
s: "x" reduce [same? s s s =? copy s none =? none]                    ;== [true false true]
reduce ["abc" < "ABD" "ab" < "abc" 1 < 1.5 1:00 >= 0:59 1-Jan-2000 < 2-Jan-2000]   ;== [true true true true true]
reduce [1.#NaN = 1.#NaN 1.#NaN <> 1.#NaN 1.#NaN < 1.0]                ;== [false true false]
flip: rebcode [x] [neg.d x  return x]  a: 1.#NaN  b: flip a  reduce [same? a b  length? unique reduce [a b]]   ;== [true 1]
to binary! b                                    ;== #{7FF8000000000000}
1 < "2"                                         ;** expect-set

map-each v [-2.9 " 12 " "1e2" #"A" #FF #{0100} #FFFFFFFF 0:01 #[true]] [to integer! v]   ;== [-2 12 100 65 255 256 -1 60 1]
to integer! "twelve"                            ;** invalid-arg
to integer! 3e9                                 ;** overflow
reduce [to-decimal "1,5" to-char 65 to-logic 0 to-pair [1 2] to-tuple [1 2] to-time 90]   ;== [1.5 #"A" false 1x2 1.2.0 0:01:30]
reduce [to-date [2005 11 3] to-date "3-Nov-05" to-money 2 to 1.0 3]   ;== [3-Nov-2005 3-Nov-2005 $2.00 3.0]
postcode: 90210 reduce [to-string [1 "a" [b c]] to-string <b> to-file "a b" to-issue postcode]   ;== ["1ab c" "b" %a%20b #90210]
reduce [to-binary "A^(FF)" to-binary "€" to-binary [1 2] to-binary 1.2.3 to-binary 258]   ;== [#{41FF} #{E282AC} #{0102} #{010203} #{00000102}]
reduce [to-block "a 1" to-block 1 to-paren [a] to-path [a b] to-set-word "a" to-lit-word 'a]   ;== [[a 1] [1] (a) a/b a: 'a]
get to word! "pi"                               ;== 3.14159265358979
reduce [make block! 10 make string! 5 make binary! 2 make "" 0]       ;== [[] "" #{} ""]
reduce [number? 1 series? #{} any-string? %a any-block? 'a/b datatype? number!] ;== [true true true true true]
reduce [to-integer none to-decimal none to-file [%dir/ sub "a.r"] to-url [http example.org a] to-email [ann example org]]   ;== [0 0.0 %dir/sub/a.r http://example.org/a ann@example.org]
reduce [mod -1.25 1 mod 2.5 1 1e-15 > abs mod 0.6 0.2]                ;== [0.75 0.5 true]
