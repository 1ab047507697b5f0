if vim.g.loaded_mez then
  return
end
vim.g.loaded_mez = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("MEZ needs Neovim 0.11 or newer.", vim.log.levels.WARN)
  return
end

require("mez.filetypes").register()
vim.lsp.enable("mez")

vim.api.nvim_create_autocmd("FileType", {
  group = vim.api.nvim_create_augroup("mez", {}),
  pattern = vim.tbl_keys(require("mez.languages")),
  callback = function(event)
    require("mez.filetypes").set_options(event.buf)
    require("mez.server").warn_if_missing()
    require("mez.dap").register()
  end,
})

vim.api.nvim_create_user_command("MezRun", function()
  require("mez.run").start(vim.api.nvim_get_current_buf())
end, { desc = "Run this program on its virtual machine" })

vim.api.nvim_create_user_command("MezStop", function()
  require("mez.run").stop()
end, { desc = "Stop the running program" })

vim.api.nvim_create_user_command("MezAssembly", function(command)
  require("mez.assembly").show(vim.api.nvim_get_current_buf(), (command.fargs[1] or "asm"):lower())
end, {
  desc = "Show this program's assembly, or its C, beside it",
  nargs = "?",
  complete = function()
    return { "asm", "c" }
  end,
})

for group, link in pairs({
  MezMatch = "Visual",
  MezNote = "Comment",
  MezNotice = "DiagnosticWarn",
  MezError = "DiagnosticError",
}) do
  vim.api.nvim_set_hl(0, group, { link = link, default = true })
end
