-- The split that shows a run. A mark divides its buffer: before it is what the program has printed
-- and read, after it what the user has typed or pasted and the program has yet to read.

local api = vim.api

---@class mez.Console
---@field buffer integer
---@field home? integer The source's window.
---@field source integer
---@field lent table<string, true> Our keys that work in the source too, for now.
---@field reader? thread Waits for a line.
local Console = {}
Console.__index = Console

local NAME = "mez://run"
local HEIGHT = 12
local MAX_LINES = 10000
local MARK = 1
local namespace = api.nvim_create_namespace("mez.console")

---@type integer? The last run's buffer, whose window the next run takes over.
local previous

---@param source integer
---@param stop function Called when the user interrupts the run or closes the split.
---@return mez.Console
function Console.open(source, stop)
  local self =
    setmetatable({ source = source, home = vim.fn.win_findbuf(source)[1], lent = {} }, Console)
  if api.nvim_get_current_buf() == source then
    self.home = api.nvim_get_current_win()
  end
  self.buffer = api.nvim_create_buf(false, true)
  vim.b[self.buffer].mez_source = source
  vim.bo[self.buffer].bufhidden = "wipe"
  vim.bo[self.buffer].undolevels = -1
  vim.bo[self.buffer].autoindent = false
  self:show()
  self:bind_keys(stop)
  self:move_mark(0, 0)
  return self
end

---@param text string
---@param highlight? string
function Console:print(text, highlight)
  if not self:is_open() then
    return
  end
  local row, column = self:mark()
  local lines = vim.split(text, "\r?\n")
  api.nvim_buf_set_text(self.buffer, row, column, row, column, lines)
  local end_row, end_column = row + #lines - 1, (#lines == 1 and column or 0) + #lines[#lines]
  self:move_mark(end_row, end_column)
  if highlight then
    local range = { end_row = end_row, end_col = end_column, hl_group = highlight }
    api.nvim_buf_set_extmark(self.buffer, namespace, row, column, range)
  end
  if end_row > MAX_LINES then
    api.nvim_buf_set_lines(self.buffer, 0, end_row - MAX_LINES, false, {})
  end
  self:scroll_to_end()
end

--- Prints on a line of its own.
function Console:print_line(text, highlight)
  self:print((self:is_at_line_start() and "" or "\n") .. text .. "\n", highlight)
end

function Console:is_at_line_start()
  return self:is_open() and select(2, self:mark()) == 0
end

--- Must be called in a coroutine.
---@return string? line With its line end; nil at the end of the input.
function Console:read_line()
  if not self:is_open() then
    return nil
  end
  local line = self:take_line()
  if line then
    return line
  end
  self.reader = coroutine.running()
  vim.fn.win_gotoid(self:window())
  self:scroll_to_end()
  vim.cmd.startinsert({ bang = true })
  return coroutine.yield()
end

--- Gives up a read that is waiting, and returns the keys to the source.
function Console:hand_back()
  self:answer(nil)
  if api.nvim_get_current_buf() == self.buffer then
    vim.cmd.stopinsert()
    vim.fn.win_gotoid(self.home or 0)
  end
end

---@param ending string
function Console:close(ending)
  self:take_back("<C-c>")
  self:hand_back()
  if not self:is_open() then
    return
  end
  self:print_line(ending, "MezNote")
  api.nvim_buf_set_lines(self.buffer, self:mark(), -1, false, {})
  vim.bo[self.buffer].modifiable = false
  vim.wo[self:window()][0].winbar = "%#MezNote# q closes"
end

function Console:show()
  local window = previous and vim.fn.win_findbuf(previous)[1]
  if window then
    api.nvim_win_set_buf(window, self.buffer)
  else
    window = api.nvim_open_win(self.buffer, false, { split = "below", win = -1, height = HEIGHT })
  end
  if previous and api.nvim_buf_is_valid(previous) then
    api.nvim_buf_delete(previous, { force = true })
  end
  previous = self.buffer
  api.nvim_buf_set_name(self.buffer, NAME)
  local options = vim.wo[window][0]
  options.number, options.relativenumber, options.list = false, false, false
  options.linebreak, options.winfixheight = true, true
  options.winbar = "%#MezNote# Ctrl+C stops, q closes"
end

function Console:bind_keys(stop)
  local function map(modes, key, action, description)
    vim.keymap.set(modes, key, action, { buffer = self.buffer, desc = description })
  end
  local function close()
    api.nvim_buf_delete(self.buffer, { force = true })
  end
  map({ "n", "i" }, "<C-c>", stop, "Stop the program")
  map("n", "q", close, "Close the output")
  self:lend("<C-c>", stop, "Stop the program")
  self:lend("q", close, "Close the output")
  map("i", "<C-d>", function()
    self:answer(nil)
  end, "End the input")

  -- Once the user goes on editing, q records a macro again.
  local editing = api.nvim_create_autocmd("InsertEnter", {
    buffer = self.source,
    callback = function()
      self:take_back("q")
    end,
  })
  api.nvim_create_autocmd("BufWipeout", {
    buffer = self.buffer,
    callback = function()
      pcall(api.nvim_del_autocmd, editing) -- It has gone if the source has.
      self:take_back("q")
      self:take_back("<C-c>")
      stop()
    end,
  })
  api.nvim_create_autocmd({ "TextChanged", "TextChangedI" }, {
    buffer = self.buffer,
    callback = function()
      local line = self.reader and self:take_line()
      if line then
        self:answer(line)
      end
    end,
  })
end

--- The cursor stays in the source unless the program reads, so the keys must work there too.
function Console:lend(key, action, description)
  local is_free = api.nvim_buf_call(self.source, function()
    return vim.fn.maparg(key, "n", false, true).buffer ~= 1
  end)
  if is_free then
    self.lent[key] = true
    vim.keymap.set("n", key, action, { buffer = self.source, desc = description })
  end
end

function Console:take_back(key)
  if self.lent[key] then
    self.lent[key] = nil
    pcall(vim.keymap.del, "n", key, { buffer = self.source })
  end
end

--- The first whole line after the mark, if there is one.
function Console:take_line()
  local row, column = self:mark()
  if row + 1 < api.nvim_buf_line_count(self.buffer) then
    self:move_mark(row + 1, 0)
    return api.nvim_buf_get_text(self.buffer, row, column, row, -1, {})[1] .. "\n"
  end
end

function Console:answer(line)
  local reader = self.reader
  self.reader = nil
  if reader then
    assert(coroutine.resume(reader, line))
  end
end

function Console:mark()
  local row, column = unpack(api.nvim_buf_get_extmark_by_id(self.buffer, namespace, MARK, {}))
  -- Deleting the last line leaves the mark below the buffer.
  local last = api.nvim_buf_line_count(self.buffer) - 1
  if row > last then
    return last, #api.nvim_buf_get_lines(self.buffer, last, -1, true)[1]
  end
  return row, column
end

function Console:move_mark(row, column)
  api.nvim_buf_set_extmark(self.buffer, namespace, row, column, { id = MARK, right_gravity = false })
end

function Console:scroll_to_end()
  local last = api.nvim_buf_line_count(self.buffer)
  api.nvim_win_set_cursor(self:window(), { last, vim.v.maxcol })
end

function Console:window()
  return vim.fn.win_findbuf(self.buffer)[1]
end

function Console:is_open()
  return self:window() ~= nil
end

return Console
