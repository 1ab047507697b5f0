-- The facts of each language, by file type. `make syntax` writes them from the definitions.

local path = vim.api.nvim_get_runtime_file("lua/mez/languages.json", false)[1]
return vim.json.decode(table.concat(vim.fn.readfile(path)))
