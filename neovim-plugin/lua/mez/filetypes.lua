local languages = require("mez.languages")

local M = {}

function M.register()
  local patterns = {}
  for filetype, language in pairs(languages) do
    for _, extension in ipairs(language.extensions) do
      local any_case = vim.pesc(extension):gsub("%a", function(letter)
        return ("[%s%s]"):format(letter, letter:upper())
      end)
      patterns[".*" .. any_case] = filetype
    end
  end
  vim.filetype.add({ pattern = patterns })
end

---@param buffer integer
function M.set_options(buffer)
  local options = vim.bo[buffer]
  local language = languages[options.filetype]
  local comment = language.comments[1]
  options.commentstring = vim.trim(("%s %%s %s"):format(comment.opening, comment.closing))
  options.comments = comment.closing == "" and ":" .. comment.opening or ""
  local undo = "setlocal commentstring< comments<"
  if language.block then
    options.indentexpr = "v:lua.require'mez.indent'()"
    options.indentkeys = ("o,O,!^F,0=%s,0=%s"):format(language.block.opener, language.block.closer)
    options.expandtab, options.shiftwidth, options.softtabstop = true, 4, -1
    undo = undo .. " indentexpr< indentkeys< expandtab< shiftwidth< softtabstop<"
  end
  vim.b[buffer].undo_ftplugin = undo
end

return M
