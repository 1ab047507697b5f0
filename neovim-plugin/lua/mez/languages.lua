-- The facts of each language.

local M = {}

M.COURSE = "mez-course"

local path = vim.api.nvim_get_runtime_file("lua/mez/languages.json", false)[1]
--- By file type. `make syntax` writes them from the definitions.
M.built_in = vim.json.decode(table.concat(vim.fn.readfile(path)))

M.filetypes = { M.COURSE, unpack(vim.tbl_keys(M.built_in)) }

--- Those of a course language come from the server, which reads its mez.toml.
---@param buffer integer
---@return table?
function M.of(buffer)
  if vim.bo[buffer].filetype == M.COURSE then
    return vim.b[buffer].mez_course or { comments = {} }
  end
  return M.built_in[vim.bo[buffer].filetype]
end

---@param buffer integer
function M.is_definition(buffer)
  return vim.fs.basename(vim.api.nvim_buf_get_name(buffer)) == "mez.toml"
end

---@param buffer integer
function M.is_served(buffer)
  return M.of(buffer) ~= nil or M.is_definition(buffer)
end

return M
