-- Reading a program in the encoding that `mez` would, and never losing text by saving it.

local api = vim.api
local server = require("mez.server")

local M = {}

local MAX_BYTES = 16 * 1024 * 1024

--- Neovim's spelling of Python's name.
local function own_name(encoding)
  return (encoding:gsub("^windows%-", "cp"):gsub("^latin%-", "latin"):gsub("%-([lb]e)$", "%1"))
end

local function survives(text, encoding)
  local converted = vim.iconv(text, "utf-8", encoding)
  return converted ~= nil and vim.iconv(converted, encoding, "utf-8") == text
end

local function bytes_of(path)
  local file = io.open(path, "rb")
  if not file then
    return ""
  end
  local bytes = file:read(MAX_BYTES + 1)
  file:close()
  return bytes or ""
end

--- Nil for UTF-8, which Neovim tells by itself.
local function encoding_of(path)
  local bytes = bytes_of(path)
  if bytes:find("%z") or not survives(bytes, "utf-16le") then
    local found = server.ask("mez/detectEncoding", { base64 = vim.base64.encode(bytes) })
    return found and own_name(found.encoding)
  end
end

--- For BufReadPre. An `++enc` still wins, as it does over any 'fileencodings'.
---@param path string
function M.guess(path)
  vim.b.mez_encoding_is_settled = true
  local encoding = not vim.v.cmdarg:find("++enc", 1, true) and encoding_of(path)
  if encoding then
    local usual = vim.o.fileencodings
    vim.o.fileencodings = ("ucs-bom,%s,latin1"):format(encoding)
    local function restore()
      vim.o.fileencodings = usual or vim.o.fileencodings
      usual = nil
    end
    api.nvim_create_autocmd("BufReadPost", { once = true, callback = restore })
    vim.schedule(restore) -- In case the reading fails.
  end
end

--- For a file such as a .txt, which the user has called a program only after it was read.
---@param buffer integer
function M.reconsider(buffer)
  local variables, options = vim.b[buffer], vim.bo[buffer]
  if variables.mez_encoding_is_settled or options.fileencoding ~= "latin1" or options.modified then
    return
  end
  variables.mez_encoding_is_settled, variables.mez_is_warned = true, true
  vim.schedule(function()
    local encoding = api.nvim_buf_is_loaded(buffer) and encoding_of(api.nvim_buf_get_name(buffer))
    if encoding and api.nvim_buf_is_loaded(buffer) and not options.modified then
      api.nvim_buf_call(buffer, function()
        vim.cmd(("silent edit ++enc=%s | setlocal filetype=%s"):format(encoding, options.filetype))
      end)
    end
  end)
end

--- For BufWritePre: Neovim would write "?" for a character that the encoding lacks.
---@return string command Only an exception of Vim's own can stop the writing.
function M.guard_saving()
  local encoding = vim.v.cmdarg:match("%+%+enc=(%S+)") or vim.bo.fileencoding
  local text = table.concat(api.nvim_buf_get_lines(0, 0, -1, true), "\n")
  if encoding == "" or encoding:match("^u[tc][fs]") or survives(text, encoding) then
    return ""
  end
  return ("throw 'MEZ: not saved, as %s lacks some characters. Type :set fenc=utf-8'"):format(encoding)
end

--- Once, for a warning that is easy to miss among the others.
---@param params lsp.PublishDiagnosticsParams
function M.warn_if_garbled(params)
  for _, diagnostic in ipairs(params.diagnostics) do
    local garbled = vim.tbl_get(diagnostic, "data", "garbled")
    local variables = garbled and vim.b[vim.uri_to_bufnr(params.uri)]
    if variables and not variables.mez_is_warned then
      variables.mez_is_warned = true
      local name = garbled.encoding and own_name(garbled.encoding) or "NAME"
      server.complain(("this text looks garbled. Open it again with :e ++enc=%s"):format(name))
    end
  end
end

return M
