-- :MezTest: runs the program on each NAME.in beside it, and compares with NAME.out.

local Console = require("mez.console")
local server = require("mez.server")

local M = {}

local function report(console, results)
  local passed = 0
  for _, result in ipairs(results) do
    if result.status == "pass" then
      passed = passed + 1
      console:print_line(result.case .. ": pass")
    elseif result.status == "compile-error" then
      console:print_line(result.message, "MezError")
      return "The program did not start. Mend its errors and test it again."
    else
      console:print_line(("%s: %s: %s"):format(result.case, result.status, result.message), "MezError")
    end
  end
  if #results == 0 then
    return "There are no cases. Put the input in 1.in and the expected output in 1.out, beside the program."
  end
  return ("%d of %d passed."):format(passed, #results)
end

---@param buffer integer
function M.start(buffer)
  buffer = vim.b[buffer].mez_source or buffer
  local client = server.client(buffer)
  if not client then
    return
  end
  local console, request
  local function finish(ending)
    if request then
      request = nil
      console:close(ending)
    end
  end
  console = Console.open(buffer, function()
    if request then
      client:cancel_request(request)
      vim.schedule_wrap(finish)("Testing was stopped.")
    end
  end)
  console:print_line("Testing " .. vim.fs.basename(vim.api.nvim_buf_get_name(buffer)), "MezNote")
  request = select(
    2,
    client:request("mez/test", { uri = vim.uri_from_bufnr(buffer) }, function(failure, results)
      return request and finish(failure and failure.message or report(console, results))
    end, buffer)
  )
end

return M
