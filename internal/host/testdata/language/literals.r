; What loads, and how it molds.
[1 -7 +3 1'000 2147483648]                      ;== [1 -7 3 1000 2147483648.0]
[1.5 .25 3. 1,5 1e3 1E-7 2e20 0.0001]           ;== [1.5 0.25 3.0 1.5 1000.0 1E-7 2E+20 0.0001]
1 / 3                                           ;== 0.333333333333333
mold/all 1 / 3                                  ;== "0.3333333333333333"
mold/all 1234567.1 + 1e-9                       ;== "1234567.100000001"
[1.#INF -1.#INF 1.#NaN]                         ;== [1.#INF -1.#INF 1.#NaN]
[$5 -$1.5 eur$2,25]                             ;== [$5.00 -$1.50 EUR$2.25]
[3x4 -1X-2 10.20.30 1..2 1.2.3.4]               ;== [3x4 -1x-2 10.20.30 1.0.2 1.2.3.4]
[9:05 0:0:7 1:02.5 -0:30 1:00PM 12:15am]        ;== [9:05 0:00:07 0:01:02.5 -0:30 13:00 0:15]
[3-Nov-2005 3/11/05 2005-11-03 3-november-99]   ;== [3-Nov-2005 3-Nov-2005 3-Nov-2005 3-Nov-1999]
[3-Nov-2005/8:30-5:00 3/Nov/2005/8:30:15+0530]  ;== [3-Nov-2005/8:30-5:00 3-Nov-2005/8:30:15+5:30]
[Fa' XXCB? INC_xIY+BYTE and~ a->b größe .]      ;== [Fa' XXCB? INC_xIY+BYTE and~ a->b größe .]
[a: :a 'a /a /2 / // < <= <> >= '< /: :/]       ;== [a: :a 'a /a /2 / // < <= <> >= '< /: :/]
[a/b a/1/:c a/(b + 1)/d: 'a/b :a/b]             ;== [a/b a/1/:c a/(b + 1)/d: 'a/b :a/b]
length? [/one/two a[b]c"d"(e)]                  ;== 7
["a^/^-^^^(41)" {say "hi"} {a {b} ^}}]          ;== ["a^/^-^^A" {say "hi"} "a {b} }"]
{"^}}                                           ;== {"^}}
[#"a" #"^"" #"^(tab)" #"^@" #"é"]               ;== [#"a" #"^"" #"^-" #"^@" #"é"]
[%a.r %"my file" %a%20b %"" #FF00 #]            ;== [%a.r %my%20file %a%20b %"" #FF00 #]
[ann@example.org https://example.org/a?b=1]     ;== [ann@example.org https://example.org/a?b=1]
[<b> <a href="x>y"> </b>]                       ;== [<b> <a href="x>y"> </b>]
[#{0aFF} 2#{00000101} 64#{AQI=} 16#{01 ; one
    02}]                                        ;== [#{0AFF} #{05} #{0102} #{0102}]
map-each v [#[none] #[true] #[datatype! pair!] #[block! [1 2] 2]] [type? v]   ;== [none! logic! datatype! block!]
mold/all reduce [none false pair! next "ab" make hash! [1]]   ;== {[#[none] #[false] #[datatype! pair!] #[string! "ab" 2] #[hash! [1]]]}
mold/all to url! "plain"                        ;== {#[url! "plain"]}
mold [
    a
    [b
    c]
]                                               ;== {[ a [b c] ]}
mold/only [1 [2]]                               ;== "1 [2]"
form [1 "a" [b: #"c"] %d <e>]                   ;== "1 a b c d <e>"
print [1 + 1 "x" none integer!] prin 'a prin 'b ;>> 2 x none integer ab
probe "a"                                       ;>> "a"

[1 2                                            ;** missing
{a                                              ;** missing
#{0                                             ;** missing
(1]                                             ;** invalid
1 ]                                             ;** invalid
"a                                              ;** invalid
#{0}                                            ;** invalid
#"ab"                                           ;** invalid
12abc                                           ;** invalid
1.2.256                                         ;** invalid
31-Feb-2001                                     ;** invalid
a,b                                             ;** invalid
a/                                              ;** invalid
print “hi”                                      ;** invalid
#[nothing]                                      ;** malconstruct

load "1"                                        ;== 1
load "1 a"                                      ;== [1 a]
load ""                                         ;== []
load/all "1"                                    ;== [1]
load/next "é 2 3"                               ;== [é " 2 3"]
load "junk^/REBOL [] 1"                         ;== [1]
load "before^/[rebol [] 1 2] after ]"           ;== [1 2]
get in first load/header {REBOL [Title: "T"] 1} 'title   ;== "T"
load/header "1"                                 ;** header
do to block! "print 1"                          ;** not-defined
system/options/binary-base: 64 mold #{FF00}     ;== "64#{/wA=}"
b: append/dup copy #{} #{010203} 99 b == load mold b                  ;== true
system/options/binary-base: 2 probe #{05} system/options/binary-base: 16        ;>> 2#{00000101}
