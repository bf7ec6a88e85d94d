; Library functions that are simplest in Rebol itself. Each paragraph defines the
; word that begins it, and is loaded only for scripts that mention that word.

rebol: system

crlf: "^M^/"

as-binary: :to-binary

as-string: :to-string

delta-time: func ["Returns the time that a block takes." block [block!] /local start] [
    start: now/precise
    do block
    difference now/precise start
]

dt: :delta-time

found?: func ["Tells whether a value is not none." value] [not none? :value]

true?: func ["Tells whether a value is neither false nor none." value] [not not :value]

sign?: func ["Returns -1, 0 or 1." number [number! money! time!]] [
    case [positive? number [1] negative? number [-1] true [0]]
]

++: func ["Adds one to a word's number or position, and returns its old value." 'word [word!] /local old] [
    old: get word
    set word either series? :old [next :old] [old + 1]
    :old
]

--: func ["Takes one from a word's number or position, and returns its old value." 'word [word!] /local old] [
    old: get word
    set word either series? :old [back :old] [old - 1]
    :old
]

offset?: func ["Returns the distance from one position to another." series1 [series!] series2 [series!]] [
    subtract index? :series2 index? :series1
]

reform: func ["Reduces and forms a value." value] [form reduce :value]

remold: func ["Reduces and molds a value." value] [mold reduce :value]

ajoin: func ["Reduces a block and joins its values as a string." block [block!]] [to string! reduce block]

repend: func ["Appends a reduced value." series [series!] value /only "A block as one value"] [
    either only [append/only :series reduce :value] [append :series reduce :value]
]

alter: func [
    "Removes a value that a series has, or else appends it. Tells whether it appended."
    series [series!] value /case "Letter case counts" /local place
] [
    place: either case [find/case :series :value] [find :series :value]
    either :place [remove :place false] [append :series :value true]
]

array: func [
    "Makes a block of a size, or nested blocks for several sizes."
    size [integer! block!] /initial "Fill it with copies of a value, or a function's results" value
    /local block rest
] [
    if block? size [
        size: reduce size
        if not tail? next size [rest: next size]
        size: either tail? size [0] [first size]
    ]
    block: copy []
    case [
        rest [loop size [append/only block array/initial rest :value]]
        series? :value [loop size [append/only block copy/deep :value]]
        any-function? :value [loop size [append/only block value]]
        true [insert/dup block :value size]
    ]
    block
]

replace: func [
    "Replaces the first match in a series."
    target [series!] search replacement /all "Every match" /case "Letter case counts" /tail "Return the end of the last change"
    /local at size place
] [
    if either any-string? :target [not either bitset? :search [true] [char? :search]] [false] [
        search: append copy/part :target 0 :search
    ]
    size: either either any-block? :target [block? :search] [series? :search] [length? :search] [1]
    at: :target
    if size > 0 [
        while [place: either case [find/case :at :search] [find :at :search]] [
            at: change/part :place either any-function? :replacement [replacement :place] [:replacement] size
            if not all [break]
        ]
    ]
    either tail [:at] [:target]
]

take: func [
    "Removes an item and returns it."
    series [series! none!] /part "Up to a length or position" length [number! series!] /last "From the tail"
] [
    if none? :series [return none]
    if last [
        if series? :length [length: offset? :series :length]
        series: skip :series max 0 (length? :series) - any [:length 1]
    ]
    either part [
        also copy/part :series :length remove/part :series :length
    ] [
        also pick :series 1 remove :series
    ]
]

swap: func ["Exchanges the items at two positions." series1 [series!] series2 [series!] /local held] [
    if not any [tail? :series1 tail? :series2] [
        held: first :series1
        poke :series1 1 first :series2
        poke :series2 1 :held
    ]
    :series1
]

extract: func [
    "Returns every so many items of a series."
    series [series!] width [integer!] /index "Starting at an item other than the first" position [integer!] /local result
] [
    if width < 1 [make error! [script out-of-range]]
    result: copy/part :series 0
    forskip series width [append/only :result pick :series any [position 1]]
    :result
]

collect: func ["Evaluates a block, and returns the values that keep was given in it." [throw] body [block!] /local result] [
    result: copy []
    do func [[throw] keep] body func [value /only] [
        either only [append/only result :value] [append result :value]
        :value
    ]
    result
]

maximum-of: func ["Returns a series at its greatest item." series [series!] /local best] [
    best: :series
    forall series [if greater? first :series first :best [best: :series]]
    :best
]

minimum-of: func ["Returns a series at its least item." series [series!] /local best] [
    best: :series
    forall series [if lesser? first :series first :best [best: :series]]
    :best
]

words-of: func ["Returns the words of an object or function." value [object! any-function!]] [
    either object? :value [remove-each word first value [word = 'self]] [first :value]
]

values-of: func ["Returns the values of an object." object [object!]] [get object]

spec-of: func ["Returns a copy of a function's interface." function [any-function!]] [third :function]

body-of: func ["Returns a copy of the body of a function or object." value [any-function! object!] /local body] [
    if body: either object? :value [third value] [second :value] [copy/deep body]
]

closure: func ["Makes a function whose variables are new for each call." spec [block!] body [block!] /local words] [
    words: map-each word first func spec [] [to word! :word]
    ; Inside an object, the body and the second copy of the words escape func's binding.
    func spec reduce [:enclose words construct compose/only [words: (words) body: (copy/deep body)]]
]
enclose: func [[throw] arguments parts /local fresh] [
    fresh: use parts/words compose/only [(parts/words)]
    repeat i length? fresh [set/any pick fresh i get/any pick arguments i]
    do either empty? fresh [copy/deep parts/body] [bind/copy parts/body first fresh]
]

suffix?: func ["Returns a file's extension, or none." path [any-string!] /local mark] [
    if all [mark: find/last path #"." not find mark #"/"] [to file! mark]
]

split-path: func ["Returns a file's folder and name." target [file! url!] /local name] [
    name: find/reverse/tail back tail target #"/"
    reduce either name [[copy/part target name to file! name]] [[copy %./ copy target]]
]

throw-on-error: func ["Evaluates a block, and throws its error." [throw] block [block!] /local result] [
    if error? set/any 'result try block [throw :result]
    get/any 'result
]

closure?: :function?

else: func ["Raises an error: either takes its place."] [make error! [script else-gone]]
