"""The library's sepia, sharpen and blur in Halide, with the same arithmetic.

Usage: python3 pipelines.py NAME avx2|avx512|neon WIDTH HEIGHT IN OUT
IN and OUT hold raw RGBA. Prints the best run time and the compile time, in seconds.
"""
import math
import sys
import time

import halide as hl
import numpy as np

name, engine, width, height, source, target = sys.argv[1:]
width, height = int(width), int(height)
lanes = {"avx2": 8, "avx512": 16, "neon": 4}[engine]
x, y, strip, row = hl.Var("x"), hl.Var("y"), hl.Var("strip"), hl.Var("row")
image = hl.ImageParam(hl.UInt(32), 2)
out = hl.Func("out")


def unpack(pixel):
    return [hl.cast(hl.Int(32), (pixel >> shift) & 255) for shift in (0, 8, 16, 24)]


def pack(channels):
    r, g, b, a = (hl.cast(hl.UInt(32), hl.clamp(c, 0, 255)) for c in channels)
    return r | (g << 8) | (b << 16) | (a << 24)


def sepia():
    r, g, b, a = unpack(image[x, y])
    rows = (402, 787, 194), (357, 702, 172), (279, 547, 134)
    out[x, y] = pack([(r * i + g * j + b * k + 512) >> 10 for i, j, k in rows] + [a])


def sharpen():
    edged = hl.BoundaryConditions.repeat_edge(image)
    centre = unpack(image[x, y])
    around = [unpack(edged[x + i, y + j]) for i, j in ((0, -1), (1, 0), (0, 1), (-1, 0))]
    alpha = sum(p[3] for p in around)
    detail = [centre[c] * alpha - sum(p[c] * p[3] for p in around) for c in range(3)]
    out[x, y] = pack([centre[c] + ((detail[c] * 257 + 32768) >> 16) for c in range(3)] + [centre[3]])


def mix(pixels):
    bell = [math.exp(-i * i / 18) for i in range(-9, 10)]
    areas = [int(sum(bell[:i]) / sum(bell) * 32768 + 0.5) for i in range(20)]
    taps = [(unpack(p), areas[i + 1] - areas[i]) for i, p in enumerate(pixels)]
    alpha = sum(p[3] * w for p, w in taps)
    # Halide divides integer vectors a lane at a time; doubles give the same quotient.
    divisor = hl.cast(hl.Float(64), hl.max(alpha, 1))
    sums = [sum(p[c] * (p[3] * w) for p, w in taps) + (alpha >> 1) for c in range(3)]
    colours = [hl.cast(hl.Int(32), hl.strict_float(hl.cast(hl.Float(64), s) / divisor)) for s in sums]
    return pack(colours + [(alpha + 16384) >> 15])


def blur():
    edged, down = hl.BoundaryConditions.repeat_edge(image), hl.Func("down")
    down[x, y] = mix([edged[x, y + i] for i in range(-9, 10)])
    out[x, y] = mix([down[x + i, y] for i in range(-9, 10)])
    down.compute_at(out, row).store_at(out, strip).vectorize(x, lanes)


{"sepia": sepia, "sharpen": sharpen, "blur": blur}[name]()
out.split(y, strip, row, 16, hl.TailStrategy.GuardWithIf).parallel(strip).vectorize(x, lanes)

machine = hl.get_host_target()
if engine != "neon":
    features = "-sse41-avx-avx2-f16c-fma" + ("-avx512-avx512_skylake" if engine == "avx512" else "")
    machine = hl.Target("-".join(str(machine).split("-")[:3]) + features)

# Halide's first axis is the fastest, so it takes the arrays transposed.
pixels = np.fromfile(source, np.uint32).reshape(height, width)
result = np.zeros_like(pixels)
source_buffer, result_buffer = hl.Buffer(pixels.T), hl.Buffer(result.T)
image.set(source_buffer)

start = time.perf_counter()
out.compile_jit(machine)
compiling = time.perf_counter() - start
best, spent = math.inf, 0
while spent < 1:
    start = time.perf_counter()
    out.realize(result_buffer, machine)
    took = time.perf_counter() - start
    best, spent = min(best, took), spent + took
result.tofile(target)
print(best, compiling)
