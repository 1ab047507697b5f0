-- The highlighting of every language. Each file in syntax/ calls this with its own name.

local LINKS = {
  mezComment = "Comment",
  mezConstant = "Boolean",
  mezEscape = "SpecialChar",
  mezInstruction = "Statement",
  mezKeyword = "Keyword",
  mezLabel = "Label",
  mezNumber = "Number",
  mezString = "String",
  mezType = "Type",
}

local function syntax(command, ...)
  vim.cmd("syntax " .. command:format(...))
end

local function any_word(words)
  return ([[\<\%%(%s\)\>]]):format(table.concat(words, [[\|]]))
end

---@param filetype string
return function(filetype)
  local language = require("mez.languages").built_in[filetype]
  syntax("case %s", language.instructions and "ignore" or "match")
  syntax("sync fromstart")

  for group, words in pairs({
    mezKeyword = language.keywords,
    mezType = language.types,
    mezConstant = language.constants,
  }) do
    if #words > 0 then
      syntax("match %s /%s/", group, any_word(words))
    end
  end
  if language.instructions then
    -- Only at the start of a line, or after a label. Elsewhere it is a name.
    syntax([[match mezInstruction /\%%(^\s*\|:\s*\)\@<=%s/]], any_word(language.instructions))
    syntax([[match mezLabel /^\s*\zs\k\+\s*:/]])
  end
  syntax([[match mezNumber /\<\d\+\%%(\.\d*\)\=\%%([eE][-+]\=\d\+\)\=/]])
  syntax([[match mezEscape /\\./ contained]])
  syntax([[region mezString start=/\z(["']\)/ end=/\z1\|$/ contains=mezEscape]])
  for _, comment in ipairs(language.comments) do
    local closing = comment.closing == "" and [[\$]] or comment.closing
    syntax([[region mezComment start=+\V%s+ end=+\V%s+ contains=@Spell]], comment.opening, closing)
  end

  for group, link in pairs(LINKS) do
    vim.api.nvim_set_hl(0, group, { link = link, default = true })
  end
  vim.b.current_syntax = filetype
end
