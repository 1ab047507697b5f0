-- Course languages: a file that a mez.toml claims gets the file type mez-course.

local api = vim.api
local languages = require("mez.languages")
local server = require("mez.server")

local M = {}

local function text_of(path)
  local buffer = vim.iter(api.nvim_list_bufs()):find(function(each)
    return api.nvim_buf_is_loaded(each) and vim.fs.normalize(api.nvim_buf_get_name(each)) == path
  end)
  local is_read, lines = pcall(vim.fn.readfile, path)
  return table.concat(
    buffer and api.nvim_buf_get_lines(buffer, 0, -1, true) or is_read and lines or {},
    "\n"
  )
end

--- Whether a mez.toml above mentions the extension. Only then is it worth starting the server.
---@param path string
function M.may_claim(path)
  local extension = path:lower():gsub("%.txt$", ""):match("%.[^./\\]+$") or path:lower():match("%.txt$")
  local search = { path = vim.fs.dirname(path), upward = true, limit = math.huge }
  return extension ~= nil
    and vim.iter(vim.fs.find("mez.toml", search)):any(function(definition)
      return text_of(definition):lower():find(vim.pesc(extension:sub(2)) .. "[\"']") ~= nil
    end)
end

local function usual_filetype(buffer)
  return vim.filetype.match({ buf = buffer }) or ""
end

---@param facts table? The answer to `mez/course`.
local function adopt(buffer, facts)
  local had = vim.b[buffer].mez_course
  if facts and had and not facts.block then
    facts = had -- The definition is broken for now.
  end
  if vim.deep_equal(facts, had) and (not facts or vim.bo[buffer].filetype == languages.COURSE) then
    return
  end
  vim.b[buffer].mez_course = facts
  local filetype = facts and languages.COURSE or usual_filetype(buffer)
  if filetype ~= vim.bo[buffer].filetype then
    -- The server is told a file type only when it is attached.
    for _, client in ipairs(vim.lsp.get_clients({ name = "mez", bufnr = buffer })) do
      vim.lsp.buf_detach_client(buffer, client.id)
    end
  end
  api.nvim_buf_call(buffer, function()
    vim.bo.filetype = filetype
  end)
end

--- For a buffer that has just been read or named.
---@param buffer integer
function M.detect(buffer)
  if languages.is_definition(buffer) then
    -- Later, as setting its file type detaches a server that is not meant for TOML.
    vim.schedule(function()
      return api.nvim_buf_is_loaded(buffer) and server.attach(buffer)
    end)
  elseif vim.bo[buffer].buftype == "" and M.may_claim(api.nvim_buf_get_name(buffer)) then
    server.warn_if_missing()
    adopt(buffer, (server.ask("mez/course", { uri = vim.uri_from_bufnr(buffer) })))
  end
end

--- A file type that the user has chosen stays.
local function may_follow(buffer)
  local filetype = vim.bo[buffer].filetype
  if vim.bo[buffer].buftype ~= "" or languages.is_definition(buffer) then
    return false
  elseif filetype == languages.COURSE then
    return true
  end
  return M.may_claim(api.nvim_buf_get_name(buffer)) and filetype == usual_filetype(buffer)
end

--- After a mez.toml has changed.
---@param client vim.lsp.Client
function M.refresh(client)
  for _, buffer in ipairs(api.nvim_list_bufs()) do
    if api.nvim_buf_is_loaded(buffer) and may_follow(buffer) then
      client:request("mez/course", { uri = vim.uri_from_bufnr(buffer) }, function(failure, facts)
        return not failure and api.nvim_buf_is_loaded(buffer) and adopt(buffer, facts)
      end)
    end
  end
end

return M
