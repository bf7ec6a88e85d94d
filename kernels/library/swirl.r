REBOL [
    Title: "Swirl"
    Group: "Geometry"
    Purpose: "Twist the middle of the picture"
    Params: [
        angle: 180.0 [-3600.0 3600.0] "Degrees clockwise at the centre"
        radius: 1.0 [0.01 10.0] "Reach; 1 touches the nearer sides"
    ]
]

twist: angle * pi / 180

pixel: rebcode [src c x [decimal!] y [decimal!] width [decimal!] height [decimal!] /local reach t cos-t u v] [
    set reach width  min.d reach height  mul.d reach radius  mul.d reach 0.5
    sub.d width 1.0  mul.d width 0.5  sub.d x width             ; from the centre
    sub.d height 1.0  mul.d height 0.5  sub.d y height
    set u x  mul.d u x  set v y  mul.d v y  add.d u v  sqrt u
    gteq.d u reach
    ift [return c]

    ; The turn fades to nothing at the rim.
    div.d u reach  set t 1.0  sub.d t u  mul.d t t  mul.d t twist
    set cos-t t  cos cos-t  sin t
    set u x  mul.d u cos-t  set v y  mul.d v t  add.d u v  add.d u width
    set v y  mul.d v cos-t  mul.d x t  sub.d v x  add.d v height
    sample c src u v
    return c
]
