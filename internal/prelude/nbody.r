REBOL [Title: "Bodies under gravity"]

; Adds amount * (x y z) to the three items from the one-based index at on.
nudge: rebcode [bodies at x y z amount /local v] [
    mul.d x amount  pick v bodies at  add.d v x  poke bodies at v  add.i at 1
    mul.d y amount  pick v bodies at  add.d v y  poke bodies at v  add.i at 1
    mul.d z amount  pick v bodies at  add.d v z  poke bodies at v
]

; Item k of the body that starts after index i.
item: rebcode [bodies i k] [
    add.i i k  pick k bodies i
    return k
]

check: func [count] [
    if count // 7 <> 0 [make error! join "nbody needs 7 items for each body, and the vector has " count]
    true
]

nbody: rebcode [
    "Moves bodies under their gravity (G is 1) by semi-implicit Euler steps, and returns them."
    bodies [vector!] "For each: x y z, vx vy vz, mass"
    dt [number!] "Time of a step"
    steps [integer!]
    /local n i j at x y z mass dx dy dz ax ay az pull t done
] [
    length? n bodies
    apply done check [n]
    to-dec dt
    loop steps [
        set i 0
        while [lt.i i n] [
            apply x item [bodies i 1]  apply y item [bodies i 2]  apply z item [bodies i 3]
            apply ax item [bodies i 4]  apply ay item [bodies i 5]  apply az item [bodies i 6]
            apply mass item [bodies i 7]  neg.d mass
            set j i
            while [add.i j 7  lt.i j n] [
                apply dx item [bodies j 1]  sub.d dx x
                apply dy item [bodies j 2]  sub.d dy y
                apply dz item [bodies j 3]  sub.d dz z
                set pull dx  mul.d pull dx
                set t dy  mul.d t dy  add.d pull t
                set t dz  mul.d t dz  add.d pull t
                set t pull  sqrt t  mul.d t pull
                set pull dt  div.d pull t               ; dt over the distance cubed
                set t mass  mul.d t pull
                set at j  add.i at 4  apply done nudge [bodies at dx dy dz t]
                apply t item [bodies j 7]  mul.d t pull
                mul.d dx t  add.d ax dx  mul.d dy t  add.d ay dy  mul.d dz t  add.d az dz
            ]
            ; This body has now felt all the others, and none needs its old place.
            set at i  add.i at 4  poke bodies at ax
            add.i at 1  poke bodies at ay  add.i at 1  poke bodies at az
            set at i  add.i at 1  apply done nudge [bodies at ax ay az dt]
            add.i i 7
        ]
    ]
    return bodies
]
