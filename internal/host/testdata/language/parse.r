; Splitting, string rules and block rules.
parse "a b,c ; d" none                          ;== ["a" "b" "c" "d"]
parse "a-b c" "-"                               ;== ["a" "b" "c"]
parse/all "a b,,c," ","                         ;== ["a b" "" "c"]
parse {one "two three" four} none               ;== ["one" "two three" "four"]
parse "" none                                   ;== []

digit: charset "0123456789" parse "2005" [some digit]                 ;== true
reduce [parse "a b" ["a" "B"] parse/all "a b" ["a" "b"] parse/case "a" ["A"] parse "a b" ["a" " " "b"]]   ;== [true false false true]
reduce [parse "aaa" [3 "a"] parse "aaa" [1 2 "a"] parse "" [any "a"] parse "" [some "a"] parse "b" [opt "a" "b"]]   ;== [true false true false true]
n: 2 parse "aab" [n #"a" skip end]              ;== true
parse "ab" ["a" "c" | "a" ["x" | none] "b"]     ;== true
parse "k=v;" [copy key to "=" skip copy val thru ";"] reduce [key val]          ;== ["k" "v;"]
parse "=" [copy key to "="] key                 ;== none
parse "<b>x</b>" [thru <b> copy text to </b> to end] text             ;== "x"
parse "ab12" [to digit here: to end] here       ;== "12"
parse "abc" [start: to end :start thru 2 "c"]   ;== true
s: "a-b-" parse/all s [any [to "-" mark: (remove mark)]] s            ;== "ab"
n: 0 parse "aaa" [some ["a" (n: n + 1) break]] n                      ;== 1
parse "" [any [none]]                           ;== true
parse "12 3.5" [integer! decimal!]              ;== true
parse #{0102FF} [#{01} copy b skip #"^(FF)"] b  ;== #{02}

parse [move 3x4 "fast"] ['move set where pair! opt string!] where     ;== 3x4
parse [1 2.5 a] [copy numbers some number! word!] numbers             ;== [1 2.5]
reduce [parse [1 1] [2 2 1] parse [a:] ['a] parse [a] [any-type!] parse [] [skip]]   ;== [true false true false]
parse [a [1 [2]]] [word! into [integer! into [integer!]]]             ;== true
parse [[1 2]] [into [integer!]]                 ;== false
parse [a b c] [thru 'b to end]                  ;== true
rules: context [item: [word!]] parse [a] [rules/item]                 ;== true
nested: [any [into nested | skip]] parse [a [b [c]]] nested           ;== true
do does [parse "a" [(return 'early)] 'late]     ;== early
parse "ab" rule: ["a" (clear rule) "b"]         ;== false
parse s: "abc" [skip (clear s) any skip]        ;== true
parse "a" [some]                                ;** invalid-arg
parse "a" [print]                               ;** invalid-arg
parse "a" [no-such-rule]                        ;** no-value
rule: [rule] parse "a" rule                     ;** stack-overflow

; Counts combine, and set and copy may follow them.
reduce [parse "" [opt some "a"] parse "aa" [opt some "a"] parse "a" [2 some "a"]]   ;== [true true false]
parse "aab" [any copy x "a" "b"] x              ;== "aa"
x: 1 parse [2] [opt set x word! set y integer!] reduce [x y]          ;== [none 2]
parse "aaa" [2 copy x "a" skip] x               ;== "aa"
parse "a" [opt copy]                            ;** invalid-arg
parse first [(1 2)] [skip here: skip] here      ;== [2]
