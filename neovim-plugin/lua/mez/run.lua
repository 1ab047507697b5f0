-- :MezRun and :MezStop. One program runs at a time.

local Console = require("mez.console")
local server = require("mez.server")

local M = {}

local ENDINGS = {
  ["ok"] = "The program finished.",
  ["compile-error"] = "The program did not start. Mend its errors and run it again.",
  ["runtime-error"] = "The program stopped at this error.",
  ["timeout"] = "The program ran out of time.",
  ["stopped"] = "The program was stopped.",
}

---@class mez.Run
---@field buffer integer
---@field uri string
---@field client vim.lsp.Client
---@field console mez.Console
---@field next_buffer? integer To be run when this run has stopped.

---@type mez.Run?
local running

local function execute(run, command, handler)
  local params = { command = command, arguments = { { uri = run.uri } } }
  local buffer = vim.api.nvim_buf_is_valid(run.buffer) and run.buffer or nil
  run.client:request("workspace/executeCommand", params, handler, buffer)
end

local function name_of(buffer)
  local name = vim.fs.basename(vim.api.nvim_buf_get_name(buffer))
  return name ~= "" and name or "[No Name]"
end

--- Prints the error, and puts the source's cursor on it.
local function show_error(run, error)
  local row = error.range.start.line + 1
  local line = vim.api.nvim_buf_get_lines(run.buffer, row - 1, row, false)[1] or ""
  local byte = vim.str_byteindex(line, run.client.offset_encoding, error.range.start.character, false)
  local place = ("%s:%d:%d"):format(name_of(run.buffer), row, vim.str_utfindex(line, "utf-32", byte) + 1)
  run.console:print_line(("%s: error: %s"):format(place, error.message), "MezError")
  if error.help then
    run.console:print_line("help: " .. error.help, "MezNotice")
  end
  for _, window in ipairs(vim.fn.win_findbuf(run.buffer)) do
    pcall(vim.api.nvim_win_set_cursor, window, { row, byte }) -- The line may have been deleted.
  end
end

local function finish(run, ending)
  running = nil
  run.console:close(ending)
  if run.next_buffer and vim.api.nvim_buf_is_valid(run.next_buffer) then
    M.start(run.next_buffer)
  end
end

---@param buffer integer
function M.start(buffer)
  buffer = vim.b[buffer].mez_source or buffer
  if running then
    M.stop()
    running.next_buffer = buffer
    return
  end
  local client = server.client(buffer)
  if not client then
    return
  end

  local console = Console.open(buffer, M.stop)
  console:print_line("Running " .. name_of(buffer), "MezNote")
  local run = { buffer = buffer, uri = vim.uri_from_bufnr(buffer), client = client, console = console }
  running = run
  execute(run, "mez.run", function(failure, result)
    if running ~= run then
      return
    elseif failure then
      return finish(run, "The run was cut short: " .. failure.message)
    elseif result.error and vim.api.nvim_buf_is_valid(buffer) then
      show_error(run, result.error)
    end
    finish(run, ENDINGS[result.status])
  end)
end

function M.stop()
  if running then
    running.next_buffer = nil
    execute(running, "mez.stop", function() end)
  end
end

---@param output { text: string, stream: "stdout"|"stderr" }
function M.on_output(output)
  if running then
    running.console:print(output.text, output.stream == "stderr" and "MezNotice" or nil)
  end
end

--- Neovim answers the server's requests in a coroutine, so this can wait for the user.
function M.on_input()
  local line = running and running.console:read_line()
  return line and { text = line } or vim.NIL
end

---@param client_id integer
function M.on_server_exit(client_id)
  if running and running.client.id == client_id then
    finish(running, "The run was cut short: the language server has ended.")
  end
end

return M
