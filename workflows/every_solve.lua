-- Saves the state after every solve of one step, to see in ParaView what each one does.
--
--   pliant workflows/every_solve.lua workflows/disc.lua out/solves
local case_file, folder = ...
assert(folder, "usage: pliant every_solve.lua CASE.lua FOLDER")
local case = pliant.load_case(case_file)
pliant.make_folder(folder)

local state = pliant.init_fields(pliant.mesh_prep(case), case)
pliant.adapt(state, case, "initial")
pliant.step(state, case, { steps = 10 })

local function save(name)
  pliant.write(state, ("%s/%s.h5"):format(folder, name))
end

pliant.begin_step(state, case)
save("0-predicted")
for iteration = 1, case.iteration.limit do
  local e_UC = pliant.flow(state, case)
  save(iteration .. "a-flow")
  local e_CGT = pliant.strain(state, case)
  save(iteration .. "b-strain")
  local e_AC = pliant.phase(state, case)
  save(iteration .. "c-phase")
  print(("iteration %d: e_UC %.2e, e_CGT %.2e, e_AC %.2e"):format(iteration, e_UC, e_CGT, e_AC))

  if math.max(e_UC, e_CGT, e_AC) <= case.iteration.tolerance then
    pliant.finish_step(state, case, iteration)
    return save("accepted")
  end
end
pliant.fail_step("the step did not converge")
