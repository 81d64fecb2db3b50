-- The keys of a case, with their defaults. docs/case-file.md says what each means.
local accuracy = require "pliant.case.accuracy"
local failure = require "pliant.failure"
local mesh = require "pliant.case.mesh"
local method = require "pliant.case.method"
local schema = require "pliant.case.schema"
local shapes = require "pliant.shapes"
local text = require "pliant.text"

local optional, record, positive = schema.optional, schema.record, schema.positive

local solid = record {
  name = schema.rule("a name without / in it", function(name)
    return type(name) == "string" and name:match("^[^/%c]+$") and name ~= "."
  end),
  shape = shapes.check,
  density = positive,
  viscosity = optional(schema.not_negative, 0),
  shear_modulus = schema.not_negative,
  slender = optional(schema.boolean),
}

local PLAIN_CONDITIONS = { "no-slip", "slip", "outflow" }
local valued_condition = record {
  velocity = optional(schema.vector_field),
  traction = optional(schema.vector_field),
  pressure = optional(schema.scalar_field),
}

local function condition(value, key)
  for _, name in ipairs(PLAIN_CONDITIONS) do
    if value == name then return value end
  end
  if type(value) == "string" then
    failure.bad_input("%s: unknown condition %q; %s", key, value,
      text.advice(value, PLAIN_CONDITIONS))
  end
  local checked = valued_condition(value, key)
  if #text.sorted_keys(checked) ~= 1 then
    failure.bad_input("%s: give exactly one of velocity, traction and pressure", key)
  end
  return checked
end

local adapt_keys = record {
  theta = optional(schema.share, 0.5),
  theta_coarsen = optional(schema.share, 0.05),
  tolerance = optional(positive),
  flow_tolerance = optional(positive),
  max_elements = optional(schema.count, 1000000),
  band = optional(schema.not_negative),
  size = optional(positive),
  slender_size = optional(positive),
  min_size = optional(schema.not_negative),
  every = optional(schema.count, 8),
}

local function adapt(value, key)
  return value ~= false and adapt_keys((value == nil or value == true) and {} or value, key)
end

local command = schema.list("a function, a command, or a list of a program and its arguments",
  schema.text, 1)

local function stage(value, key)
  if not value then return nil end
  if type(value) == "function" then return value end
  return (type(value) == "string" and schema.text or command)(value, key)
end

local group_name = schema.rule("a boundary's name or number", function(name)
  return type(name) == "string" or math.type(name) == "integer"
end)

local sections = {
  mesh = mesh,
  fluid = record {
    density = positive,
    viscosity = schema.not_negative,
    convection = optional(schema.boolean, true),
  },
  solids = optional(schema.list("a list of solids, as { { name = ... } }", solid), {}),
  boundaries = schema.map('a table of conditions, as { default = "no-slip" }', condition),
  gravity = optional(schema.pair, { 0, 0 }),
  body_force = optional(schema.vector_field, { 0, 0 }),
  initial = optional(record { velocity = optional(schema.vector_field, { 0, 0 }) }, {}),
  interface = optional(record {
    thickness = optional(positive),
    mobility = optional(positive),
  }, {}),
  time = record {
    stop = schema.not_negative,
    step = optional(positive),
    courant = optional(positive),
    rho_infinity = optional(schema.share),
  },
  iteration = optional(record {
    tolerance = optional(positive),
    limit = optional(schema.count, 12),
  }, {}),
  adapt = adapt,
  accuracy = optional(accuracy.check),
  method = optional(method.name, "improved"),
  improvements = optional(method.improvements, {}),
  output = optional(record {
    every = optional(positive),
    probes = optional(schema.map("a table of points, as { name = { x, y } }", schema.pair), {}),
    forces = optional(schema.list("a list of boundaries", group_name), {}),
  }, {}),
  stages = optional(record {
    flow = stage,
    strain = stage,
    phase = stage,
    indicator = stage,
    marking = stage,
    adapt = stage,
    iteration = optional(schema.rule("a function", function(f) return type(f) == "function" end)),
  }, {}),
}

-- Solids and probes share the names of their columns.
local function check_names(case, key)
  local taken = {}
  for i, entry in ipairs(case.solids) do
    if taken[entry.name] then
      failure.bad_input("%s solids[%d].name: two solids are called %s", key, i, entry.name)
    end
    taken[entry.name] = true
  end
  for name in pairs(case.output.probes) do
    if type(name) ~= "string" or taken[name] then
      failure.bad_input("%s output.probes.%s: a probe needs a name that no solid has", key, name)
    end
  end
end

local keys = { sections = text.sorted_keys(sections) }

---@param raw table what the case file returned
---@param file string
---@return table settings with every default filled in
function keys.check(raw, file)
  local key = file .. ":"
  local case = record(sections)(raw, key)
  check_names(case, key)
  method.fill_defaults(case)
  if #case.solids > 0 then positive(case.interface.thickness, key .. " interface.thickness") end
  accuracy.fill_defaults(case)
  return case
end

return keys
