-- Runs specs inside `pliant`: pliant tests/busted.lua tests/spec/NAME_spec.lua
table.insert(arg, 1, "--no-auto-insulate") -- PETSc can be started only once
table.insert(arg, 1, "--lpath=tests/?.lua")
require "busted.runner" { standalone = false }
