-- Holding back the diagnostics that only mean "not finished yet" while the user types.

local api = vim.api

local M = {}

M.pause_ms = 1500

--- There is one cursor, so one buffer at most is being typed in.
---@type { buffer: integer, row: integer, tick: integer, show: function }?
local held
local pause = assert(vim.uv.new_timer())

local function is_typing_in(buffer)
  return buffer == api.nvim_get_current_buf() and api.nvim_get_mode().mode:match("^[iR]") ~= nil
end

local function release()
  local was = held
  held = nil
  if was and api.nvim_buf_is_loaded(was.buffer) then
    was.show()
  end
end

--- After a further edit there is no need: its own diagnostics are on their way.
local function is_unedited()
  return held and api.nvim_buf_is_loaded(held.buffer) and vim.b[held.buffer].changedtick == held.tick
end

local function hold(buffer, show)
  held = { buffer = buffer, row = vim.fn.line("."), tick = vim.b[buffer].changedtick, show = show }
  local this = held
  pause:start(M.pause_ms, 0, function()
    vim.schedule(function()
      return held == this and is_unedited() and release()
    end)
  end)
end

---@param params lsp.PublishDiagnosticsParams
---@param context lsp.HandlerContext
function M.on_publish(_, params, context)
  local function show(diagnostics)
    local shown = { uri = params.uri, version = params.version, diagnostics = diagnostics }
    vim.lsp.handlers["textDocument/publishDiagnostics"](nil, shown, context)
  end
  local is_held = held
    and api.nvim_buf_is_valid(held.buffer)
    and vim.uri_from_bufnr(held.buffer) == params.uri
  if is_held then
    held = nil
  end
  local buffer = api.nvim_get_current_buf()
  local settled = vim.tbl_filter(function(diagnostic)
    return not vim.tbl_get(diagnostic, "data", "unfinished")
  end, params.diagnostics)
  if
    #settled < #params.diagnostics
    and is_typing_in(buffer)
    and vim.uri_from_bufnr(buffer) == params.uri
  then
    show(settled)
    hold(buffer, function()
      return vim.lsp.get_client_by_id(context.client_id) and show(params.diagnostics)
    end)
  else
    show(params.diagnostics)
  end
  require("mez.encoding").warn_if_garbled(params)
end

--- Neovim would hide even a finished line's mistakes until the user leaves Insert mode.
---@param client vim.lsp.Client
function M.show_while_typing(client)
  vim.diagnostic.config({ update_in_insert = true }, vim.lsp.diagnostic.get_namespace(client.id))
end

local group = api.nvim_create_augroup("mez.diagnostics", {})
api.nvim_create_autocmd({ "ModeChanged", "CursorMovedI", "BufEnter" }, {
  group = group,
  callback = function()
    if held and (not is_typing_in(held.buffer) or (is_unedited() and vim.fn.line(".") ~= held.row)) then
      release()
    end
  end,
})

return M
