-- Curves, as lists of points { x, y }.
local curves = {}

---@alias Curve number[][]

---Two columns of a table.
---@param rows table[]
---@param x string|integer
---@param y string|integer
---@return Curve
function curves.of(rows, x, y)
  local curve = {}
  for i, row in ipairs(rows) do curve[i] = { row[x], row[y] } end
  return curve
end

---@param curve Curve with x rising
---@param x number
---@return number y between the points, or that of the nearer end
function curves.at(curve, x)
  if x <= curve[1][1] then return curve[1][2] end
  for i = 2, #curve do
    local from, to = curve[i - 1], curve[i]
    if x <= to[1] then return from[2] + (to[2] - from[2]) * (x - from[1]) / (to[1] - from[1]) end
  end
  return curve[#curve][2]
end

---@param curve Curve
---@return number size the greatest abs(y)
function curves.largest(curve)
  local largest = 0
  for _, point in ipairs(curve) do largest = math.max(largest, math.abs(point[2])) end
  return largest
end

---@param curve Curve with x rising
---@return number mean the root mean square of y over x
function curves.rms(curve)
  local sum = 0
  for i = 2, #curve do
    sum = sum + (curve[i][1] - curve[i - 1][1]) * (curve[i][2] ^ 2 + curve[i - 1][2] ^ 2) / 2
  end
  return math.sqrt(sum / (curve[#curve][1] - curve[1][1]))
end

---@param curve Curve
---@return Curve peaks the points that are higher than both neighbours
function curves.peaks(curve)
  local peaks = {}
  for i = 2, #curve - 1 do
    local y = curve[i][2]
    if y > curve[i - 1][2] and y > curve[i + 1][2] then peaks[#peaks + 1] = curve[i] end
  end
  return peaks
end

---The straight line of least squares.
---@param curve Curve
---@return number slope
---@return number intercept
function curves.fit(curve)
  local x, y, xx, xy = 0, 0, 0, 0
  for _, point in ipairs(curve) do x, y = x + point[1] / #curve, y + point[2] / #curve end
  for _, point in ipairs(curve) do
    xx, xy = xx + (point[1] - x) ^ 2, xy + (point[1] - x) * (point[2] - y)
  end
  return xy / xx, y - xy / xx * x
end

---@param curve Curve of errors against sizes
---@return number order the slope of their logarithms
function curves.order(curve)
  local logarithms = {}
  for i, point in ipairs(curve) do
    logarithms[i] = { math.log(point[1]), math.log(math.abs(point[2])) }
  end
  return (curves.fit(logarithms))
end

---@param curve Curve
---@param x number
---@param y number
---@return number distance from (x, y) to the nearest point on the curve
function curves.distance(curve, x, y)
  local nearest = math.huge
  for i = 2, #curve do
    local ex, ey = curve[i][1] - curve[i - 1][1], curve[i][2] - curve[i - 1][2]
    local px, py = x - curve[i - 1][1], y - curve[i - 1][2]
    local squared = ex * ex + ey * ey
    local t = squared > 0 and math.min(math.max((px * ex + py * ey) / squared, 0), 1) or 0
    nearest = math.min(nearest, math.sqrt((px - t * ex) ^ 2 + (py - t * ey) ^ 2))
  end
  return nearest
end

return curves
