local server = require("mez.server")

local M = {}

local ADVICE = ('Run `pipx install "%s"`, then start Neovim again.'):format(server.checkout)

local function check_language_server()
  local cmd = vim.lsp.config.mez.cmd
  if not server.is_installed() then
    return vim.health.error(cmd[1] .. " was not found", ADVICE)
  elseif type(cmd) == "function" then
    return vim.health.info("your configuration starts the server")
  end
  local result = vim.system(vim.list_extend(vim.deepcopy(cmd), { "--version" })):wait(30000)
  if result.code == 0 then
    vim.health.ok(("%s, at %s"):format(vim.trim(result.stdout), cmd[1]))
  else
    vim.health.error(("%s does not start:\n%s"):format(cmd[1], result.stderr), ADVICE)
  end
end

local function check_debugger()
  local adapter = server.find("mez-dap")
  if not pcall(require, "dap") then
    vim.health.info("install nvim-dap to debug programs")
  elseif adapter then
    vim.health.ok("nvim-dap starts " .. adapter)
  else
    vim.health.warn("mez-dap was not found", ADVICE)
  end
end

function M.check()
  vim.health.start("Language server")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Neovim 0.11 or newer is needed")
  end
  check_language_server()
  vim.health.start("Debugger")
  check_debugger()
end

return M
