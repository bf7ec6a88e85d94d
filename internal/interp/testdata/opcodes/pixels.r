; A pixel is AARRGGBB.
run [unpack r g b a #80FF0102  print [r g b a]]                 ;>> 255 1 2 128
run [set r #04010203  to-int r  unpack r g b a r  print [r g b a]]              ;>> 1 2 3 4
to-hex run [pack v 1 2 3 255  return v]                         ;== #FF010203
to-hex call rebcode [r g b a] [pack r r g b a  return r] [-5 256 2147483647 128]        ;== #8000FFFF
run [set v 1.0  unpack r g b a v]                               ;** expect-arg
run [set r 0.5  pack v r 0 0 0]                                 ;** expect-arg to-int r

; Places count from zero, whatever the position. Reads outside are clamped by default.
img: next make image! [3x2 #{000001 000002 000003 000004 000005 000006}]
reduce [run [width? v img  return v]  run [height? v img  return v]]            ;== [3 2]
blue-at: func [places] [map-each [px py] places [call rebcode [x y] [pick.xy x img x y  and x 255  return x] reduce [px py]]]
blue-at [0 0  2 0  1 1]                                         ;== [1 3 5]
blue-at [-1 0  3 0  0 2  2147483647 -2147483648]                ;== [1 3 4 3]
run [poke.xy img 2 1 9  poke.xy img 3 0 7  poke.xy img -1 1 7  poke.xy img 0 2 7]  plain img    ;== [1 | 2 3 4 5 9]
run [set s "abc"  pick.xy v s 0 0]                              ;** expect-arg an image
run [set s [1]  poke.xy s 0 0 0]                                ;** expect-arg
run [set s #{00}  width? v s]                                   ;** expect-arg
run [height? v s]                                               ;** expect-arg set it first
empty: make image! 0x0  run [pick.xy v empty 0 0  return v]     ;== 0

; Samples are bilinear, and weigh colour by alpha.
mix: func [image x y] [to-hex call rebcode [m x y] [sample x m x y  return x] reduce [image x y]]
greys: make image! [2x2 #{000000 404040 808080 C0C0C0}]
reduce [mix greys 1.0 0.0  mix greys 0.25 0.0  mix greys 0.5 0.5  mix greys -9.0 9.0]   ;== [#FF404040 #FF101010 #FF606060 #FF808080]
mix make image! [2x1 #{FF0000 00FF00} #{C800}] 0.5 0.0          ;== #64FF0000
to-hex run [sample v greys 1 1  return v]                       ;== #FFC0C0C0
mix greys 1 1.0                                                 ;** expect-arg to-dec x
