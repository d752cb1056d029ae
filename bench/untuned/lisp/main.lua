-- A tree-walking evaluator for expressions that are arrays, with tables as environments.
local function evaluate(form, env)
  local kind = type(form)
  if kind == "number" then
    return form
  elseif kind == "string" then
    return env[form]
  end
  local operator = form[1]
  if operator == "+" then
    return evaluate(form[2], env) + evaluate(form[3], env)
  elseif operator == "-" then
    return evaluate(form[2], env) - evaluate(form[3], env)
  elseif operator == "<" then
    return evaluate(form[2], env) < evaluate(form[3], env)
  elseif operator == "if" then
    if evaluate(form[2], env) then
      return evaluate(form[3], env)
    else
      return evaluate(form[4], env)
    end
  else
    return evaluate(env[form[2]], { fib = env.fib, n = evaluate(form[3], env) })
  end
end

local fib = {
  "if", { "<", "n", 2 },
  "n",
  { "+", { "call", "fib", { "-", "n", 1 } }, { "call", "fib", { "-", "n", 2 } } },
}
print(evaluate(fib, { fib = fib, n = io.read("n") }))
