if vim.g.loaded_mez then
  return
end
vim.g.loaded_mez = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("MEZ needs Neovim 0.11 or newer.", vim.log.levels.WARN)
  return
end

local api = vim.api
local languages = require("mez.languages")

require("mez.filetypes").register()
vim.lsp.enable("mez")

local group = api.nvim_create_augroup("mez", {})

api.nvim_create_autocmd("BufReadPre", {
  group = group,
  callback = function(event)
    if
      languages.built_in[vim.filetype.match({ filename = event.match })]
      or require("mez.course").may_claim(event.match)
    then
      require("mez.encoding").guess(event.match)
    end
  end,
})

api.nvim_create_autocmd({ "BufReadPost", "BufNewFile", "BufFilePost" }, {
  group = group,
  nested = true,
  callback = function(event)
    require("mez.course").detect(event.buf)
  end,
})

api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = languages.filetypes,
  callback = function(event)
    require("mez.filetypes").set_options()
    require("mez.server").warn_if_missing()
    require("mez.dap").register()
    require("mez.encoding").reconsider(event.buf)
    api.nvim_clear_autocmds({ group = group, buffer = event.buf })
    api.nvim_create_autocmd("BufWritePre", {
      group = group,
      buffer = event.buf,
      command = [[execute v:lua.require'mez.encoding'.guard_saving()]],
    })
  end,
})

local function command(name, description, action, options)
  api.nvim_create_user_command(name, function(arguments)
    action(api.nvim_get_current_buf(), arguments.fargs[1])
  end, vim.tbl_extend("error", { desc = description }, options or {}))
end

command("MezRun", "Run this program on its virtual machine", function(buffer)
  require("mez.run").start(buffer)
end)

command("MezStop", "Stop the running program", function()
  require("mez.run").stop()
end)

command("MezStep", "Debug this program from its first line, or take the next step", function(buffer)
  require("mez.dap").step(buffer)
end)

command("MezAssembly", "Show this program's assembly, or its C, beside it", function(buffer, form)
  form = (form or "asm"):lower()
  if form ~= "asm" and form ~= "c" then
    return require("mez.server").complain(
      "write :MezAssembly for the assembly, or :MezAssembly c for the C."
    )
  end
  require("mez.listing").show(buffer, form)
end, {
  nargs = "?",
  complete = function()
    return { "asm", "c" }
  end,
})

command("MezTokens", "Show this program's tokens beside it", function(buffer)
  require("mez.listing").show(buffer, "tokens")
end)

command("MezTree", "Show this program's syntax tree beside it", function(buffer)
  require("mez.listing").show(buffer, "tree")
end)

command("MezExplain", "Explain the mistake on this line, or a code", function(_, code)
  require("mez.explain").show(code)
end, { nargs = "?" })

command("MezTest", "Run this program on the cases beside it", function(buffer)
  require("mez.testing").start(buffer)
end)

command(
  "MezInit",
  "Make a mez.toml from the handout in this buffer, or in a file",
  function(buffer, path)
    require("mez.setup").start(buffer, path)
  end,
  { nargs = "?", complete = "file" }
)

command("MezRestart", "Start the language server again", function()
  require("mez.server").restart()
end)

for name, link in pairs({
  MezMatch = "Visual",
  MezCurrent = "Search",
  MezNote = "Comment",
  MezNotice = "DiagnosticWarn",
  MezError = "DiagnosticError",
}) do
  api.nvim_set_hl(0, name, { link = link, default = true })
end
