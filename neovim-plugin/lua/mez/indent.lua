-- The 'indentexpr' of the source languages.

local languages = require("mez.languages")

--- The line without its comment, and without the blanks around it.
local function code(row, language)
  local line = vim.fn.getline(row):gsub('".-"', '""')
  for _, comment in ipairs(language.comments) do
    line = line:gsub(vim.pesc(comment.opening) .. ".*", "")
  end
  return vim.trim(line)
end

local function count(text, token)
  local pattern = token:match("%a") and ("%%f[%%w]%s%%f[%%W]"):format(token) or vim.pesc(token)
  return select(2, text:gsub(pattern, ""))
end

local function starts_with(line, token)
  return (line:match("^[%w_]+") or line:sub(1, 1)) == token
end

local function code_row_above(row, language)
  repeat
    row = row - 1
  until row == 0 or code(row, language) ~= ""
  return row
end

--- The row that opens the innermost block that is still open at the start of `row`.
local function opening_row(row, language)
  local depth = 0
  for above = row - 1, 1, -1 do
    local line = code(above, language)
    depth = depth + count(line, language.block.opener)
    -- In `} else {` the opener comes last, so it counts first.
    if depth > 0 and vim.endswith(line, language.block.opener) then
      return above
    end
    depth = depth - count(line, language.block.closer)
    if depth > 0 then
      return above
    end
  end
end

return function()
  local language = assert(languages.of(0))
  local row = vim.v.lnum
  local line = code(row, language)
  local above = code_row_above(row, language)
  local opening = opening_row(row, language)
  local outer = opening and vim.fn.indent(opening)

  if starts_with(line, language.block.closer) then
    return outer or 0
  end
  -- The head of a branch or a loop, whose body starts on this line.
  local head = code(above, language)
  local keyword = head:match("%w+") or ""
  local is_open = head:match("[%)%]]$") or vim.endswith(head, keyword)
  if is_open and vim.list_contains(language.heads, keyword) then
    local is_block = starts_with(line, language.block.opener)
    return vim.fn.indent(above) + (is_block and 0 or vim.fn.shiftwidth())
  end
  return outer and outer + vim.fn.shiftwidth() or 0
end
