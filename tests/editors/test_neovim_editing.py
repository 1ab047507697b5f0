MISSPELT = "Num total = 1;\nprint(totl);\n"
AFTER_EMOJI = (
    'Num other = 1;\nprint("😀😀", other); Num total = 2;\nprint("😀😀😀", total, other);\n'
)
ON_SAVE = "lua vim.lsp.config('mez', { settings = { mez = { diagnostics = { when = 'save' } } } })"


def test_a_diagnostic_appears_and_clears(vim):
    vim.open("mistake.mez", MISSPELT)
    vim.waits_for(vim.diagnostics, [(2, "undeclared-variable")])
    vim.keys("2Gflia<Esc>")
    vim.waits_for(vim.diagnostics, [])


def test_diagnostics_can_wait_for_a_save(vim):
    vim.command(ON_SAVE)
    buffer = vim.open_served("saved.mez", "Num total = 1;\nprint(total);\n")
    for line, errors in (("print(totl);", [(2, "undeclared-variable")]), ("print(total);", [])):
        before = vim.diagnostics()
        buffer[1] = line
        vim.keys("gg0K")  # Once the server has answered this, it has seen the edit.
        vim.sees(vim.popup, "Num")
        assert vim.diagnostics() == before
        vim.command("fclose!")
        vim.command("write")
        vim.waits_for(vim.diagnostics, errors)


def test_hover_and_definition_after_emoji(vim):
    buffer = vim.open_served("emoji.mez", AFTER_EMOJI)
    vim.keys("3G0f,wK")
    vim.sees(vim.popup, "Num total")
    vim.keys("<C-]>")
    vim.waits_for(
        lambda: list(vim.nvim.current.window.cursor), [2, buffer[1].encode().index(b"total")]
    )


def test_completion(vim):
    buffer = vim.open_served("complete.mez", "Num total = 1;\n")
    vim.keys("oprint(tot<C-x><C-o>")
    vim.waits_for(lambda: buffer[-1], "print(total")


def test_a_quick_fix(vim):
    buffer = vim.open("fix.mez", MISSPELT)
    vim.waits_for(vim.diagnostics, [(2, "undeclared-variable")])
    vim.lua("vim.ui.select = function(items, _, choose) choose(items[1], 1) end")
    vim.keys("]dgra")
    vim.waits_for(lambda: buffer[1], "print(total);")


def test_rename(vim):
    buffer = vim.open_served("rename.mez", AFTER_EMOJI)
    vim.lua("vim.ui.input = function(_, answer) answer('sum') end")
    vim.keys("3G0f,wgrn")
    vim.waits_for(lambda: buffer[:], AFTER_EMOJI.replace("total", "sum").splitlines())
