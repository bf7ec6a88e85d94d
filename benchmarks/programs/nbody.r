REBOL [Title: "Five bodies for 10,000 steps"]

bodies: make vector! [decimal! 64 35]
dt: 0.01

; A sun at rest, and four light planets on near-circular orbits.
prepare: does [
    repeat i 35 [poke bodies i 0.0]
    poke bodies 7 1.0
    repeat k 4 [
        poke bodies 7 * k + 1 1.0 * k * k
        poke bodies 7 * k + 5 1.0 / k
        poke bodies 7 * k + 6 0.01 * k
        poke bodies 7 * k + 7 0.0001
    ]
]
fast: does [nbody bodies dt 10000]
plain: has [p q dx dy dz square pull t] [
    loop 10000 [
        p: bodies
        while [not tail? p] [
            q: skip p 7
            while [not tail? q] [
                dx: q/1 - p/1  dy: q/2 - p/2  dz: q/3 - p/3
                square: dx * dx + (dy * dy) + (dz * dz)
                pull: dt / (square * square-root square)
                t: p/7 * pull
                q/4: q/4 - (dx * t)  q/5: q/5 - (dy * t)  q/6: q/6 - (dz * t)
                t: q/7 * pull
                p/4: dx * t + p/4  p/5: dy * t + p/5  p/6: dz * t + p/6
                q: skip q 7
            ]
            p/1: p/4 * dt + p/1  p/2: p/5 * dt + p/2  p/3: p/6 * dt + p/3
            p: skip p 7
        ]
    ]
]
result: does [bodies/8]
