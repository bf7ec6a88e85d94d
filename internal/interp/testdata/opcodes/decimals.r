; Decimals are IEEE float64. Results are shown to 15 digits.
ops [add.d addd] [[1.5 2.25] [1e308 1e308]]                     ;== [3.75 1.#INF]
mold/all op [add.d] [0.1 0.2]                                   ;== "0.30000000000000004"
ops [sub.d subd] [[1.5 2.25] [1.#INF 1.#INF]]                   ;== [-0.75 1.#NaN]
ops [mul.d muld] [[1.5 -2.0] [0.0 -1.0]]                        ;== [-3.0 -0.0]
ops [div.d divd] [[1.0 4.0] [1.0 0.0] [-1.0 0.0] [0.0 0.0]]     ;== [0.25 1.#INF -1.#INF 1.#NaN]
ops [min.d mind] [[1.0 2.0] [2.0 1.0] [1.0 1.#NaN] [1.#NaN 1.0] [0.0 -0.0]]     ;== [1.0 1.0 1.0 1.#NaN 0.0]
ops [max.d maxd] [[1.0 2.0] [2.0 1.0] [1.0 1.#NaN] [1.#NaN 1.0] [-0.0 0.0]]     ;== [2.0 2.0 1.0 1.#NaN -0.0]
ops [neg.d negd] [[1.5] [-1.5] [0.0]]                           ;== [-1.5 1.5 -0.0]
ops [abs.d absd] [[1.5] [-1.5] [-0.0]]                          ;== [1.5 1.5 0.0]
ops [floor] [[2.7] [-2.1] [3.0] [1e300]]                        ;== [2.0 -3.0 3.0 1E+300]

; Nothing is fused: the exact product here is 1 - 2^-60.
call rebcode [a b] [mul.d a b  sub.d a 1.0  return a] reduce [1 + (2 ** -30) 1 - (2 ** -30)]   ;== 0.0

; Angles are in radians, and outside its domain a function gives NaN.
ops [sqrt] [[2.0] [0.25] [-1.0]]                                ;== [1.4142135623731 0.5 1.#NaN]
ops [exp] [[0.0] [1.0] [1000.0] [-1000.0]]                      ;== [1.0 2.71828182845905 1.#INF 0.0]
ops [log-e] [[1.0] [2.0] [0.0] [-1.0]]                          ;== [0.0 0.693147180559945 -1.#INF 1.#NaN]
ops [log-10] [[1000.0] [2.0] [-1.0]]                            ;== [3.0 0.301029995663981 1.#NaN]
ops [sin] [[0.0] [1.0] [1e22] [1.#INF]]                         ;== [0.0 0.841470984807897 -0.852200849767189 1.#NaN]
ops [cos] [[0.0] [1.0] [3.141592653589793]]                     ;== [1.0 0.54030230586814 -1.0]
ops [tan] [[0.0] [1.0]]                                         ;== [0.0 1.5574077246549]
ops [asin] [[1.0] [0.5] [1.5]]                                  ;== [1.5707963267949 0.523598775598299 1.#NaN]
ops [acos] [[1.0] [-1.0] [1.5]]                                 ;== [0.0 3.14159265358979 1.#NaN]
ops [atan] [[1.0] [-1.#INF]]                                    ;== [0.785398163397448 -1.5707963267949]
ops [atan2] [[1.0 0.0] [0.0 -1.0] [-1.0 -1.0]]                  ;== [1.5707963267949 3.14159265358979 -2.35619449019234]
ops [pow] [[2.0 10.0] [9.0 0.5] [-2.0 3.0] [-2.0 0.5] [0.0 0.0]]                ;== [1024.0 3.0 -8.0 1.#NaN 1.0]

; An integer literal is taken as a decimal, but a variable is not.
run [set.d v 1  div.d v 4  return v]                            ;== 0.25
op [add.d] [1.0 2]                                              ;** expect-arg to-dec q
op [sqrt] [4]                                                   ;** expect-arg to-dec p
run [sin x]                                                     ;** expect-arg set it first

; Conversions.
ops [to-int] [[2.9] [-2.9] [7] [1e10] [-1e10] [1.#NaN] [1.#INF]]                ;== [2 -2 7 2147483647 -2147483648 0 2147483647]
ops [to-int] [[255.0.0] [1.2.3.4] [#"a"] [#[true]]]             ;== [-65536 67174915 97 1]
ops [to-dec] [[3] [-2147483648] [2.5] [#"a"]]                   ;== [3.0 -2147483648.0 2.5 97.0]
op [to-int] ["1"]                                               ;** expect-arg
run [to-dec v]                                                  ;** expect-arg set it first

; Comparisons, on less, equal, greater and unordered.
four: [[-1.5 1.0] [0.0 -0.0] [1.#INF 1e308] [1.#NaN 1.#NaN]]
flags [eq.d eqd] four                                           ;== [false true false false]
flags [neq.d neqd] four                                         ;== [true false true true]
flags [lt.d ltd] four                                           ;== [true false false false]
flags [lteq.d lteqd] four                                       ;== [true true false false]
flags [gt.d gtd] four                                           ;== [false false true false]
flags [gteq.d gteqd gted gte.d] four                            ;== [false true true false]
six: [[0.5 1.0 3.0] [1.0 1.0 3.0] [2.0 1.0 3.0] [3.0 1.0 3.0] [3.5 1.0 3.0] [1.#NaN 1.0 3.0]]
flags [glt.d gltd] six                                          ;== [false false true false false false]
flags [glte.d glted] six                                        ;== [false true true true false false]
flag [eq.d] [0.3 0.30000000000000004]                           ;== false
flag [lt.d] [1 2.0]                                             ;** expect-arg to-dec p
