local languages = require("mez.languages")

local M = {}

function M.register()
  local patterns = {}
  for filetype, language in pairs(languages.built_in) do
    for _, extension in ipairs(language.extensions) do
      local any_case = vim.pesc(extension):gsub("%a", function(letter)
        return ("[%s%s]"):format(letter, letter:upper())
      end)
      patterns[".*" .. any_case] = filetype
    end
  end
  vim.filetype.add({ pattern = patterns })
end

--- CTRL-X CTRL-Z closes the menu and leaves the text as it is.
local function enter()
  return vim.fn.pumvisible() == 1 and "<C-x><C-z><CR>" or "<CR>"
end

--- For the current buffer.
function M.set_options()
  local options, language = vim.bo, assert(languages.of(0))
  local comment = language.comments[1] or { opening = "", closing = "" }
  -- No mark can comment out a line in a language whose comments end at the next space.
  local can_comment = comment.opening ~= "" and comment.closing ~= " "
  options.commentstring = can_comment
      and vim.trim(("%s %%s %s"):format(comment.opening, comment.closing))
    or ""
  options.comments = can_comment
      and comment.closing == ""
      and ":" .. vim.fn.escape(comment.opening, ",\\")
    or ""
  local undo = "setlocal commentstring< comments<"
  if language.block then
    local opener, closer = language.block.opener, language.block.closer
    options.indentexpr = "v:lua.require'mez.indent'()"
    options.indentkeys = ("o,O,!^F,0=%s,0=%s"):format(opener, closer)
    options.expandtab, options.shiftwidth, options.softtabstop = true, 4, -1
    undo = undo .. " indentexpr< indentkeys< expandtab< shiftwidth< softtabstop<"
  end
  if vim.fn.maparg("<CR>", "i") == "" then
    vim.keymap.set("i", "<CR>", enter, { buffer = true, expr = true, desc = "Start a new line" })
    undo = undo .. " | silent! execute 'iunmap <buffer> <CR>'"
  end
  vim.b.undo_ftplugin = undo
end

return M
