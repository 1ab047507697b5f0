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
  local language = languages[vim.bo.filetype]
  local row = vim.v.lnum
  local line = code(row, language)
  local above = code_row_above(row, language)
  local opening = opening_row(row, language)
  local outer = opening and vim.fn.indent(opening)

  if count(line:match("^%w+") or line:sub(1, 1), language.block.closer) > 0 then
    return outer or 0
  end
  -- The head of a branch or a loop, whose body starts on this line.
  local head = code(above, language)
  if head:match("[%)%]]$") or head:match("%f[%w]else$") then
    return vim.fn.indent(above) + (vim.startswith(line, "{") and 0 or vim.fn.shiftwidth())
  end
  return outer and outer + vim.fn.shiftwidth() or 0
end
