-- The whole configuration for `make neovim`.

vim.opt.runtimepath:prepend(vim.fn.fnamemodify("neovim-plugin", ":p"))
vim.o.number = true
vim.o.signcolumn = "yes"
vim.o.winborder = "rounded"
vim.o.tabline = "  :MezRun    :MezStop    :MezAssembly    K explains    ]d next error    gra fixes    :help mez"
vim.o.showtabline = 2
vim.diagnostic.config({ virtual_lines = true, jump = { float = true } })
