REBOL [
    Title: "Ray marching"
    Group: "Generators"
    Purpose: "Draw two balls and a ring on a tiled floor, with soft shadows"
    Params: [
        zoom: 1.0 [0.1 100.0] "Focal length of the camera"
        steps: 80 [1 10000] "Most steps along a ray"
    ]
]

length: rebcode [x y z] [
    mul.d x x  mul.d y y  mul.d z z  add.d x y  add.d x z  sqrt x
    return x
]

; Each shape is a function that gives the distance from a point to its surface.
ball: rebcode [x y z cx cz radius] [
    sub.d x cx  sub.d y radius  sub.d z cz
    apply x length [x y z]  sub.d x radius
    return x
]
red-ball: rebcode [x y z] [apply x ball [x y z -1.15 5.2 1.0]  return x]
green-ball: rebcode [x y z] [apply x ball [x y z 0.1 3.7 0.42]  return x]
ring: rebcode [x y z] [
    sub.d x 1.25  sub.d y 0.95  sub.d z 5.0
    apply x length [x y 0.0]  sub.d x 0.7
    apply x length [x z 0.0]  sub.d x 0.25
    return x
]

; The distance to the nearest shape from t along the direction dx dy dz.
scene: rebcode [x y z dx dy dz t /local d] [
    mul.d dx t  add.d x dx  mul.d dy t  add.d y dy  mul.d dz t  add.d z dz
    apply d red-ball [x y z]
    apply t green-ball [x y z]  min.d d t
    apply t ring [x y z]  min.d d t
    return d
]

; How much sun reaches a point: the nearer its ray passes to a shape, the less.
sunlight: rebcode [x y z /local t d near light] [
    set t 0.05  set light 1.0
    loop steps [
        apply d scene [x y z -0.48 0.64 -0.6 t]
        set near d  mul.d near 10.0  div.d near t  min.d light near
        max.d d 0.02  add.d t d
        lt.d light 0.0  ift [return 0.0]
        gt.d t 5.0  breakt
    ]
    return light
]

; Lights one channel, fades it into the sky, and corrects its gamma.
shade: rebcode [paint light sky haze] [
    mul.d paint light
    sub.d sky paint  mul.d sky haze  add.d paint sky
    max.d paint 0.0  sqrt paint
    return paint
]

pixel: rebcode [
    x y width height r [decimal!] g [decimal!] b [decimal!] a
    /local dx dy dz t d far hit px py pz light haze
] [
    apply dx view-offset [x width height zoom]
    apply dy view-offset [y height width zoom]  neg.d dy  sub.d dy 0.6
    set dz 4.0
    apply d length [dx dy dz]  div.d dx d  div.d dy d  div.d dz d

    ; From the eye at 0 1.6 0, step as far as is safe until a shape or the floor is met.
    set far dy  min.d far -0.001  set t -1.6  div.d t far  set far t
    set t 2.0  set hit 0
    loop steps [
        apply d scene [0.0 1.6 0.0 dx dy dz t]
        lt.d d 0.002  ift [set hit 1  break]
        add.d t d
        set d far  min.d d 8.0  gt.d t d  breakt
    ]
    sett hit  iff [set t far]
    set px dx  mul.d px t  set py dy  mul.d py t  add.d py 1.6  set pz dz  mul.d pz t

    sett hit
    either [
        ; The distance grows towards the sun as fast as the surface faces it.
        apply light scene [px py pz -0.48 0.64 -0.6 0.001]  sub.d light d
        mul.d light 1000.0  max.d light 0.0
        set r 0.95  set g 0.6  set b 0.05
        apply d red-ball [px py pz]  lt.d d 0.002  ift [set r 0.85  set g 0.04  set b 0.03]
        apply d green-ball [px py pz]  lt.d d 0.002  ift [set r 0.03  set g 0.55  set b 0.2]
    ] [
        set light 0.64
        set x px  floor x  to-int x  set y pz  floor y  to-int y  xor x y  and x 1
        sett x
        either [set r 0.9  set g 0.85  set b 0.75] [set r 0.08  set g 0.12  set b 0.2]
    ]
    apply d sunlight [px py pz]  mul.d light d  add.d light 0.14

    mul.d t t  set haze t  add.d t 900.0  div.d haze t
    max.d dy 0.0
    set d dy  mul.d d -2.6  add.d d 0.7  apply r shade [r light d haze]
    set d dy  mul.d d -2.0  add.d d 0.8  apply g shade [g light d haze]
    set d dy  mul.d d -0.6  add.d d 0.95  apply b shade [b light d haze]
    set a 255
]
