local server = require("mez.server")

local M = {}

local OLDEST_PYTHON = 11

--- The first that is new enough. Many systems have such a one only as `python3.12`, say.
local function find_python()
  local names = vim.tbl_filter(function(name)
    return name:match("^python3%.%d+$") or name:match("^python3%.%d+%.exe$")
  end, vim.fn.getcompletion("python3.", "shellcmd"))
  local probe = ("import sys; sys.exit(sys.version_info < (3, %d))"):format(OLDEST_PYTHON)
  return vim.iter(vim.list_extend(names, { "python3", "python", "py" })):find(function(name)
    return vim.fn.executable(name) == 1 and vim.system({ name, "-c", probe }):wait(10000).code == 0
  end)
end

local function advice()
  local python = find_python()
  local install = ('`pipx install "%s"%s`, then start Neovim again.'):format(
    server.checkout,
    python and " --python " .. python or ""
  )
  return python and "Run " .. install
    or ("Install Python 3.%d or newer, run %s"):format(OLDEST_PYTHON, install)
end

local function check_language_server()
  local cmd = vim.lsp.config.mez.cmd
  if not server.is_installed() then
    return vim.health.error(cmd[1] .. " was not found", advice())
  elseif type(cmd) == "function" then
    return vim.health.info("your configuration starts the server")
  end
  local result = server.try():wait()
  if result.code == 0 then
    vim.health.ok(("%s, at %s"):format(vim.trim(result.stdout), cmd[1]))
  else
    vim.health.error(("%s does not start:\n%s"):format(cmd[1], result.stderr), advice())
  end
end

local function check_debugger()
  local adapter = server.find("mez-dap")
  if not pcall(require, "dap") then
    vim.health.info("install nvim-dap to debug programs")
  elseif adapter then
    vim.health.ok("nvim-dap starts " .. adapter)
  else
    vim.health.warn("mez-dap was not found", advice())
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
