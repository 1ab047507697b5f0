-- Finding the servers, and reaching the language server.

local languages = require("mez.languages")

local M = {}

local START_TIMEOUT_MS = 30000

M.checkout = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h:h")

--- The buffer's client, waiting if it is still starting. Tells the user when there is none.
---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  if not languages[vim.bo[buffer].filetype] then
    M.complain("this is not a MEZ, TEST, Void or Func program. See :help mez-filetypes")
    return nil
  end
  local function attached()
    return vim.lsp.get_clients({ name = "mez", bufnr = buffer })[1]
  end
  if M.is_installed() and vim.lsp.start(vim.lsp.config.mez, { bufnr = buffer }) then
    vim.wait(START_TIMEOUT_MS, function()
      return attached() ~= nil
    end, 20)
  end
  if not attached() then
    M.complain("the language server is not running. :checkhealth mez says why.")
  end
  return attached()
end

--- A command's full path: from PATH, else from the environment that `make` sets up in the checkout.
---@param command "mez-lsp"|"mez-dap"
---@return string?
function M.find(command)
  local scripts = vim.fn.has("win32") == 1 and "Scripts" or "bin"
  for _, candidate in ipairs({ command, vim.fs.joinpath(M.checkout, ".venv", scripts, command) }) do
    if vim.fn.executable(candidate) == 1 then
      return vim.fn.exepath(candidate)
    end
  end
end

function M.is_installed()
  local cmd = vim.lsp.config.mez.cmd
  return type(cmd) == "function" or vim.fn.executable(cmd[1]) == 1
end

function M.warn_if_missing()
  if not M.is_installed() then
    local message = "MEZ: mez-lsp was not found. :checkhealth mez says what to do."
    vim.notify_once(message, vim.log.levels.WARN)
  end
end

---@param message string
function M.complain(message)
  vim.notify("MEZ: " .. message, vim.log.levels.WARN)
end

return M
