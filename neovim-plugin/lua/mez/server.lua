-- Finding the servers, and reaching the language server.

local languages = require("mez.languages")

local M = {}

local PATIENCE_MS = 30000

M.checkout = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h:h")

--- The client, waiting if it is still starting.
---@param options vim.lsp.start.Opts
---@return vim.lsp.Client?
local function started(options)
  local id = M.is_installed() and vim.lsp.start(vim.lsp.config.mez, options)
  local client = id and vim.lsp.get_client_by_id(id)
  if client then
    vim.wait(PATIENCE_MS, function()
      return client.initialized or client:is_stopped()
    end, 10)
    return client.initialized and not client:is_stopped() and client or nil
  end
end

--- The client of a program's buffer. Tells the user when there is none.
---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  if not languages.of(buffer) then
    M.complain("this is not a MEZ, TEST, Void or Func program. See :help mez-filetypes")
    return nil
  end
  return started({ bufnr = buffer }) or M.complain_of_absence()
end

--- Waits for the answer to a request that needs no open document.
---@param method string
---@param params table
---@return any result
---@return string? failure Nil too if there is no server.
function M.ask(method, params)
  local client = started({ attach = false })
  local answer = client and client:request_sync(method, params, PATIENCE_MS) or {}
  return answer.result, answer.err and answer.err.message
end

--- Without waiting for the server to start.
---@param buffer integer
function M.attach(buffer)
  if M.is_installed() then
    vim.lsp.start(vim.lsp.config.mez, { bufnr = buffer })
  end
end

function M.restart()
  for _, client in ipairs(vim.lsp.get_clients({ name = "mez" })) do
    client:stop()
  end
  M.warn_if_missing()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and languages.is_served(buffer) then
      M.attach(buffer)
    end
  end
end

--- Asks the server for its version, which shows whether it can start at all.
---@param callback? fun(result: vim.SystemCompleted)
function M.try(callback)
  local cmd = vim.list_extend(vim.deepcopy(vim.lsp.config.mez.cmd), { "--version" })
  return vim.system(
    cmd,
    { text = true, timeout = PATIENCE_MS },
    callback and vim.schedule_wrap(callback)
  )
end

--- After an exit that nobody asked for.
function M.explain_exit()
  local function say(result)
    vim.cmd.redraw() -- In place of Neovim's own message, which names only a signal and a log.
    local reason = result.code ~= 0 and vim.trim(result.stderr):match("[^\n]+$")
    M.complain(reason or "the language server has stopped. Type :MezRestart to start it again.")
  end
  if not pcall(M.try, say) then
    say({ code = 0 })
  end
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

function M.complain_of_absence()
  M.complain("the language server is not running. :checkhealth mez says why.")
end

---@param message string
function M.complain(message)
  vim.notify("MEZ: " .. message, vim.log.levels.WARN)
end

return M
