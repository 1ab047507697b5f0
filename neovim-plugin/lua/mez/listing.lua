-- :MezAssembly, :MezTokens and :MezTree: another form of a program beside it, following its edits
-- and its cursor.

local api = vim.api
local server = require("mez.server")

local M = {}

--- Long enough to compile once for a burst of typing.
local REFRESH_DELAY_MS = 150
local STALE = "%#MezNotice# Last good listing: the program has errors"
local namespace = api.nvim_create_namespace("mez.assembly")
local current_namespace = api.nvim_create_namespace("mez.instruction")

---@class mez.View
---@field source integer
---@field buffer integer
---@field emit "asm"|"c"|"tokens"|"tree"
---@field encoding string Of the server's positions.
---@field listing table The answer to `mez/listing`.

---@type table<integer, mez.View> By source buffer.
local views = {}

--- Where the debugger has stopped.
---@type { source: integer, location: integer, tick: integer }?
local current

local function fetch(source, emit, callback)
  local client = server.client(source)
  if not client then
    return
  end
  local params = { textDocument = vim.lsp.util.make_text_document_params(source), emit = emit }
  client:request("mez/listing", params, function(failure, listing)
    if failure then
      server.complain(failure.message)
    elseif api.nvim_buf_is_loaded(source) then
      callback(listing, client)
    end
  end, source)
end

local function clear_matches(view)
  api.nvim_buf_clear_namespace(view.source, namespace, 0, -1)
  api.nvim_buf_clear_namespace(view.buffer, namespace, 0, -1)
end

--- Brings a row into sight, unless the user is in that buffer.
local function reveal(buffer, row, column)
  if buffer ~= api.nvim_get_current_buf() then
    -- On the first word, so that K explains it.
    column = column or #api.nvim_buf_get_lines(buffer, row, row + 1, true)[1]:match("^%s*")
    for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
      api.nvim_win_set_cursor(window, { row + 1, column })
    end
  end
end

local function place(view, position)
  local row = math.min(position.line, api.nvim_buf_line_count(view.source) - 1)
  local line = api.nvim_buf_get_lines(view.source, row, row + 1, true)[1]
  return row,
    row < position.line and #line or vim.str_byteindex(line, view.encoding, position.character, false)
end

--- Of tokens or a tree: the innermost entry that holds the source's cursor.
local function innermost(view, entries, row, column)
  for index = #entries, 1, -1 do
    local first_row, first_column = place(view, entries[index].range.start)
    local last_row, end_column = place(view, entries[index].range["end"])
    if (first_row < row or first_column <= column) and (row < last_row or column < end_column) then
      return entries[index]
    end
  end
end

local function highlight_range(view, range)
  local row, column = place(view, range.start)
  local end_row, end_col = place(view, range["end"])
  local marked = { end_row = end_row, end_col = end_col, hl_group = "MezMatch" }
  api.nvim_buf_set_extmark(view.source, namespace, row, column, marked)
  reveal(view.source, row, column)
end

--- The row of the next instruction, while the source is the text that is being debugged.
local function current_row(view)
  local is_ours = current
    and current.source == view.source
    and vim.b[view.source].changedtick == current.tick
  return is_ours and view.listing.instructions and view.listing.instructions[current.location + 1]
    or nil
end

local function mark_current(view)
  api.nvim_buf_clear_namespace(view.buffer, current_namespace, 0, -1)
  local row = current_row(view)
  if row then
    local mark = { line_hl_group = "MezCurrent", sign_text = "→", priority = 5000 }
    api.nvim_buf_set_extmark(view.buffer, current_namespace, row, 0, mark)
    reveal(view.buffer, row)
  end
end

--- Highlights one side's lines of `entries`, and brings them into sight if the cursor is elsewhere.
local function highlight(buffer, entries, side)
  local last_row = api.nvim_buf_line_count(buffer) - 1
  for index, entry in ipairs(entries) do
    local first = math.min(entry[side .. "Start"], last_row)
    local lines = { end_row = math.min(entry[side .. "End"], last_row), line_hl_group = "MezMatch" }
    api.nvim_buf_set_extmark(buffer, namespace, first, 0, lines)
    if index == 1 then
      reveal(buffer, first)
    end
  end
end

local function highlight_matches(view)
  clear_matches(view)
  local side = ({ [view.source] = "source", [view.buffer] = "listing" })[api.nvim_get_current_buf()]
  -- The lines of a broken source have moved away from the map.
  if not side or view.listing.stale then
    return
  end
  local row = api.nvim_win_get_cursor(0)[1] - 1
  local entries = vim.tbl_filter(function(entry)
    return entry[side .. "Start"] <= row and row <= entry[side .. "End"]
  end, view.listing.map)
  if entries[1] and entries[1].range then
    entries = side == "source" and { innermost(view, entries, row, vim.fn.col(".") - 1) } or entries
    if entries[1] then
      highlight_range(view, entries[1].range)
    end
  else
    highlight(view.source, entries, "source")
  end
  highlight(view.buffer, entries, "listing")
  local next_row = current_row(view)
  for _, entry in ipairs(next_row and entries or {}) do
    if entry.listingStart <= next_row and next_row <= entry.listingEnd then
      reveal(view.buffer, next_row)
    end
  end
end

local function draw(view, listing)
  if not view.listing or view.listing.text ~= listing.text then
    vim.bo[view.buffer].modifiable = true
    api.nvim_buf_set_lines(view.buffer, 0, -1, false, vim.split(listing.text:gsub("\n$", ""), "\n"))
    vim.bo[view.buffer].modifiable = false
  end
  view.listing = listing
  for _, window in ipairs(vim.fn.win_findbuf(view.buffer)) do
    vim.wo[window][0].winbar = listing.stale and STALE or ""
  end
  highlight_matches(view)
  mark_current(view)
end

local function refresh(view)
  fetch(view.source, view.emit, function(listing)
    if views[view.source] == view then
      draw(view, listing or vim.tbl_extend("force", view.listing, { stale = true }))
    end
  end)
end

local function follow(view)
  local group = api.nvim_create_augroup("mez.assembly." .. view.source, {})
  local timer = assert(vim.uv.new_timer())
  local function on(events, buffer, callback)
    api.nvim_create_autocmd(events, { group = group, buffer = buffer, callback = callback })
  end

  on({ "TextChanged", "TextChangedI" }, view.source, function()
    timer:start(REFRESH_DELAY_MS, 0, function()
      vim.schedule(function()
        return views[view.source] == view and refresh(view)
      end)
    end)
  end)
  for _, buffer in ipairs({ view.source, view.buffer }) do
    on({ "CursorMoved", "CursorMovedI" }, buffer, function()
      highlight_matches(view)
    end)
    on({ "BufDelete", "BufWipeout" }, buffer, function()
      views[view.source] = nil
      timer:close()
      api.nvim_del_augroup_by_id(group)
      clear_matches(view)
    end)
  end
end

local function open(source, emit, listing, client)
  if views[source] then
    api.nvim_buf_delete(views[source].buffer, { force = true })
  end
  local view = {
    source = source,
    emit = emit,
    encoding = client.offset_encoding,
    buffer = api.nvim_create_buf(false, true),
  }
  views[source] = view
  local name = vim.fs.basename(api.nvim_buf_get_name(source))
  api.nvim_buf_set_name(view.buffer, ("mez://%d/%s.%s"):format(view.buffer, name, emit))
  vim.b[view.buffer].mez_source = source
  vim.bo[view.buffer].bufhidden = "wipe"
  vim.bo[view.buffer].undolevels = -1
  api.nvim_open_win(view.buffer, false, { split = "right", win = vim.fn.win_findbuf(source)[1] })
  vim.bo[view.buffer].filetype = listing.languageId == "plaintext" and "" or listing.languageId
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = view.buffer, desc = "Close the listing" })
  draw(view, listing)
  follow(view)
  if emit == "asm" then
    vim.lsp.buf_attach_client(view.buffer, client.id) -- For the instructions' hovers.
  end
end

---@param source integer
---@param emit string
function M.show(source, emit)
  source = vim.b[source].mez_source or source
  fetch(source, emit, function(listing, client)
    if listing then
      open(source, emit, listing, client)
    else
      server.complain("mend the program's errors first, so that it compiles.")
    end
  end)
end

---@param source integer
---@param location? integer Nil takes the mark away.
---@param tick? integer Of the source as it is being debugged.
function M.mark_instruction(source, location, tick)
  current = location and { source = source, location = location, tick = tick }
  if views[source] then
    mark_current(views[source])
  end
end

return M
