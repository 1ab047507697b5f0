-- :MezExplain: the rule behind a diagnostic's code, with a wrong and a mended example.

local api = vim.api
local server = require("mez.server")

local M = {}

local NAME = "mez://explanation"

--- Of the diagnostic on the cursor's line that is nearest to it, errors first.
local function code_at_cursor()
  local row, column = unpack(api.nvim_win_get_cursor(0))
  local found = vim.tbl_filter(function(diagnostic)
    return diagnostic.source == "mez" and diagnostic.code ~= nil
  end, vim.diagnostic.get(0, { lnum = row - 1 }))
  local function distance(diagnostic)
    return math.max(0, diagnostic.col - column, column - diagnostic.end_col) + diagnostic.severity / 10
  end
  table.sort(found, function(one, other)
    return distance(one) < distance(other)
  end)
  return found[1] and found[1].code
end

local function open(markdown)
  local old = vim.fn.bufnr("^" .. NAME .. "$")
  if old ~= -1 then
    api.nvim_buf_delete(old, { force = true })
  end
  local buffer, lines = api.nvim_create_buf(false, true), vim.split(vim.trim(markdown), "\n")
  api.nvim_buf_set_name(buffer, NAME)
  api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  local height = math.min(#lines + 4, math.floor(vim.o.lines * 2 / 3))
  api.nvim_open_win(buffer, true, { split = "below", win = -1, height = height })
  vim.bo.bufhidden, vim.bo.modifiable, vim.bo.filetype = "wipe", false, "markdown"
  local options = vim.wo[0][0]
  options.linebreak, options.conceallevel, options.concealcursor, options.winbar =
    true, 2, "n", "%#MezNote# q closes"
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer, desc = "Close the explanation" })
  vim.keymap.set("n", "<CR>", function()
    local code = api.nvim_get_current_line():match("^%- `(.-)`")
    return code and M.show(code)
  end, { buffer = buffer, desc = "Explain the code on this line of the list" })
end

---@param code? string Without one, and with no diagnostic on the line, all codes are listed.
function M.show(code)
  code = code or code_at_cursor()
  local page = server.ask("mez/explain", code and { code = code } or vim.empty_dict())
  if page then
    -- Markdown's backslashes would show.
    local is_code = false
    open(page.markdown:gsub("[^\n]+", function(line)
      is_code = is_code ~= vim.startswith(line, "```")
      return is_code and line or (line:gsub("\\(%p)", "%1"))
    end))
  elseif code and #vim.lsp.get_clients({ name = "mez" }) > 0 then
    server.complain(('there is no code "%s". :MezExplain lists them all.'):format(code))
  else
    server.complain_of_absence()
  end
end

return M
