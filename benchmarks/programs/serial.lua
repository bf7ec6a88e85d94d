-- The serial programs for LuaJIT, on C arrays. Usage: luajit serial.lua NAME SECONDS
-- Prints the best time in seconds, and the program's result.
local ffi, bit = require("ffi"), require("bit")
local band, bxor, rshift, arshift = bit.band, bit.bxor, bit.rshift, bit.arshift
local programs = {}
local function nothing() end

function programs.crc32()
  local size, answer = 262144, 0
  local crcs, data = ffi.new("int32_t[256]"), ffi.new("uint8_t[?]", size)
  for i = 0, 255 do
    local c = i
    for _ = 1, 8 do c = bxor(rshift(c, 1), band(c, 1) == 1 and 0xEDB88320 or 0) end
    crcs[i] = c
  end
  for i = 0, size - 1 do data[i] = math.floor(i * i / 128) % 256 end
  return nothing, function()
    local sum = -1
    for i = 0, size - 1 do sum = bxor(crcs[band(bxor(sum, data[i]), 255)], rshift(sum, 8)) end
    answer = bit.bnot(sum)
  end, function() return answer end
end

function programs.sieve()
  local limit, answer = 500000, 0
  local marks = ffi.new("uint8_t[?]", limit + 1)
  return nothing, function()
    local count = 0
    for i = 1, limit do marks[i] = 0 end
    for i = 2, limit do
      if marks[i] == 0 then
        count = count + 1
        for j = i + i, limit, i do marks[j] = 1 end
      end
    end
    answer = count
  end, function() return answer end
end

function programs.ackermann()
  local answer
  local function ack(m, n)
    if m == 0 then return n + 1 end
    if n == 0 then return ack(m - 1, 1) end
    return ack(m - 1, ack(m, n - 1))
  end
  return nothing, function() answer = ack(3, 7) end, function() return answer end
end

function programs.matmul()
  local n = 100
  local a, b, c = ffi.new("double[?]", n * n), ffi.new("double[?]", n * n), ffi.new("double[?]", n * n)
  for i = 1, n * n do a[i - 1], b[i - 1] = i % 7 / 8, i % 11 / 4 end
  return nothing, function()
    for row = 0, n * n - 1, n do
      for j = 0, n - 1 do c[row + j] = 0 end
      for k = 0, n - 1 do
        local factor, from = a[row + k], k * n
        for j = 0, n - 1 do c[row + j] = c[row + j] + factor * b[from + j] end
      end
    end
  end, function()
    local sum = 0
    for i = 0, n * n - 1 do sum = sum + c[i] * a[i] end
    return sum
  end
end

function programs.nbody()
  local bodies, dt = ffi.new("struct { double x, y, z, vx, vy, vz, mass; }[5]"), 0.01
  return function()
    bodies[0] = {0, 0, 0, 0, 0, 0, 1}
    for k = 1, 4 do bodies[k] = {k * k, 0, 0, 0, 1 / k, 0.01 * k, 0.0001} end
  end, function()
    for _ = 1, 10000 do
      for i = 0, 4 do
        local p = bodies[i]
        local x, y, z, vx, vy, vz, mass = p.x, p.y, p.z, p.vx, p.vy, p.vz, p.mass
        for j = i + 1, 4 do
          local q = bodies[j]
          local dx, dy, dz = q.x - x, q.y - y, q.z - z
          local square = dx * dx + dy * dy + dz * dz
          local pull = dt / (square * math.sqrt(square))
          local t = mass * pull
          q.vx, q.vy, q.vz = q.vx - dx * t, q.vy - dy * t, q.vz - dz * t
          t = q.mass * pull
          vx, vy, vz = vx + dx * t, vy + dy * t, vz + dz * t
        end
        p.vx, p.vy, p.vz = vx, vy, vz
        p.x, p.y, p.z = x + vx * dt, y + vy * dt, z + vz * dt
      end
    end
  end, function() return bodies[1].x end
end

function programs.dither()
  local side = 512
  local pixels = ffi.new("struct { uint8_t r, g, b, a; }[?]", side * side)
  local errors, nearest = ffi.new("int32_t[?]", side + 1), ffi.new("int32_t[256]")
  for v = 128, 255 do nearest[v] = 255 end
  return function()
    ffi.fill(errors, ffi.sizeof(errors))
    for i = 0, side * side - 1 do
      local x, y, p = i % side, math.floor(i / side), pixels[i]
      p.r, p.g, p.b, p.a = rshift(x, 1), rshift(y, 2), band(bxor(x, y), 255), 255
    end
  end, function()
    for row = 0, side * side - 1, side do
      local right, below, corner = 0, 0, 0
      for x = 0, side - 1 do
        local p = pixels[row + x]
        local v = rshift(19595 * p.r + 38470 * p.g + 7471 * p.b + 32768, 16)
        v = math.max(0, math.min(255, v + arshift(errors[x + 1] + 8 + right, 4)))
        local grey = nearest[v]
        v = v - grey
        if p.a < 255 then v = math.modf(v * p.a / 255) end
        p.r, p.g, p.b = grey, grey, grey
        errors[x] = 3 * v + below
        right, below, corner = 7 * v, 5 * v + corner, v
      end
      errors[side] = below
    end
  end, function()
    local sum = 0
    for i = 0, side * side - 1 do sum = sum + i % side * band(pixels[i].b, 1) end
    return sum
  end
end

local prepare, run, result = programs[arg[1]]()
local best, spent = math.huge, 0
repeat
  prepare()
  local start = os.clock()
  run()
  local took = os.clock() - start
  best, spent = math.min(best, took), spent + took
until spent >= tonumber(arg[2])
print(string.format("%.9f %.17g", best, result()))
