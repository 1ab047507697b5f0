local M = {}

--- Tells nvim-dap, if it is installed, how to debug our languages. The user's own entries stay.
function M.register()
  local installed, dap = pcall(require, "dap")
  if not installed then
    return
  end
  dap.adapters.mez = dap.adapters.mez
    or { type = "executable", command = require("mez.server").find("mez-dap") or "mez-dap" }
  for filetype in pairs(require("mez.languages")) do
    dap.configurations[filetype] = dap.configurations[filetype]
      or {
        {
          type = "mez",
          request = "launch",
          name = "Debug this program",
          program = "${file}",
          language = filetype,
        },
      }
  end
end

return M
