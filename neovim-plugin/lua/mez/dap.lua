-- Debugging with nvim-dap. The program's input and output use the split that runs do: nvim-dap's
-- own REPL may be closed, takes "help" and "exit" for itself, and repeats a line on a bare Enter.

local Console = require("mez.console")
local languages = require("mez.languages")
local listing = require("mez.listing")
local server = require("mez.server")

local M = {}

---@class mez.Debugging
---@field session table nvim-dap's.
---@field source integer
---@field tick? integer Of the source, if it then held the text that is being debugged.
---@field console? mez.Console Opens when it is first needed.

---@type mez.Debugging?
local debugging

local function configuration(filetype)
  return {
    type = "mez",
    request = "launch",
    name = "Debug this program",
    program = "${file}",
    language = filetype,
    ownPrompt = true,
  }
end

local function console(state)
  state.console = state.console
    or Console.open(state.source, function()
      if debugging == state then
        state.session:request("terminate", nil, function() end)
      end
    end)
  return state.console
end

local function finish(state, ending)
  if debugging == state then
    debugging = nil
    listing.mark_instruction(state.source, nil)
    if state.console then
      state.console:close(ending)
    end
  end
end

local function begin(session)
  if debugging then
    finish(debugging, "Debugging has ended.")
  end
  local program, folder = session.config.program or "", session.config.cwd
  if folder and vim.fn.isabsolutepath(program) == 0 then
    program = vim.fs.joinpath(folder, program)
  end
  local source = vim.fn.bufadd(program)
  local state = { session = session, source = source }
  state.tick = not vim.bo[source].modified and vim.b[source].changedtick or nil
  debugging = state
  session.on_close.mez = vim.schedule_wrap(function()
    finish(state, "Debugging has ended.")
  end)
end

local listeners = {}

function listeners.event_output(state, body)
  local highlight = ({ stderr = "MezError", console = "MezNotice" })[body.category]
  console(state):print(body.output, highlight)
end

listeners["event_mez/input"] = function(state, body)
  if state.session.config.ownPrompt and console(state):is_at_line_start() then
    console(state):print(("enter %s: "):format(body.wanted), "MezNotice")
  end
  coroutine.wrap(function()
    local line = console(state):read_line()
    if debugging == state then
      state.session:request(
        line and "mez/input" or "pause",
        { text = line, threadId = 1 },
        function() end
      )
    end
  end)()
end

--- nvim-dap is about to show the place, and the next keys are meant for the debugger.
function listeners.event_stopped(state)
  if state.console then
    state.console:hand_back()
  end
end

function listeners.stackTrace(state, _, response)
  local frame = response and response.stackFrames[1]
  if frame and state.tick then
    listing.mark_instruction(state.source, tonumber(frame.instructionPointerReference), state.tick)
  end
end

function listeners.continue(state)
  listing.mark_instruction(state.source, nil)
end

function listeners.launch(state, failure)
  local error = failure and vim.tbl_get(failure, "body", "diagnostic")
  if error then
    finish(state, "The program did not start. Mend its errors and debug it again.")
    for _, window in ipairs(vim.fn.win_findbuf(state.source)) do
      local line = vim.api.nvim_buf_get_lines(state.source, error.line - 1, error.line, false)[1] or ""
      pcall(
        vim.api.nvim_win_set_cursor,
        window,
        { error.line, vim.str_byteindex(line, "utf-16", error.column - 1, false) }
      )
    end
  end
end

--- Tells nvim-dap, if it is installed, how to debug our languages. The user's own entries stay.
---@return table? dap
function M.register()
  local installed, dap = pcall(require, "dap")
  if not installed then
    return nil
  end
  dap.adapters.mez = dap.adapters.mez
    or { type = "executable", command = server.find("mez-dap") or "mez-dap" }
  for _, filetype in ipairs(languages.filetypes) do
    dap.configurations[filetype] = dap.configurations[filetype] or { configuration(filetype) }
  end
  dap.listeners.before.initialize.mez = function(session)
    if session.config.type == "mez" then
      begin(session)
    end
  end
  for name, listener in pairs(listeners) do
    -- It returns nothing, since nvim-dap removes a listener that returns true.
    dap.listeners.before[name].mez = function(session, ...)
      if debugging and debugging.session == session then
        listener(debugging, ...)
      end
    end
  end
  return dap
end

--- :MezStep: starts at the first line, or takes the next step.
---@param buffer integer
function M.step(buffer)
  buffer = vim.b[buffer].mez_source or buffer
  local dap = M.register()
  if not dap then
    return server.complain("stepping needs the plugin nvim-dap. See :help mez-debugging")
  elseif debugging then
    return dap.step_into()
  elseif not languages.of(buffer) or vim.api.nvim_buf_get_name(buffer) == "" then
    return server.complain("open a program, or save this one, first. See :help mez-filetypes")
  end
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd("silent update")
  end)
  local settings = { program = vim.api.nvim_buf_get_name(buffer), stopOnEntry = true }
  dap.run(vim.tbl_extend("force", configuration(vim.bo[buffer].filetype), settings))
end

return M
