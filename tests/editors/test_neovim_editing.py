import pytest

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


def type_unfinished_line(vim):
    vim.open("typing.mez", "print(x);\n")
    vim.waits_for(vim.diagnostics, [(1, "undeclared-variable")])
    vim.lua("require('mez.diagnostics').pause_ms = 1e9")
    vim.keys("oprint(1)")
    vim.lua("vim.lsp.buf_request_sync(0, 'mez/explain', { code = '' }, 60000)")
    assert (vim.nvim.current.line, vim.diagnostics()) == ("print(1)", [(1, "undeclared-variable")])


@pytest.mark.parametrize("keys", ["<CR>", "<Up>", "<Esc>", "<C-c>", "<Cmd>write<CR>"])
def test_an_unfinished_line_shows_when_it_is_left_or_saved(vim, keys):
    type_unfinished_line(vim)
    vim.keys(keys)
    vim.sees(vim.diagnostics, (2, "missing-token"))


def test_an_unfinished_line_shows_in_a_pause_and_its_error_vanishes_with_the_next_key(vim):
    type_unfinished_line(vim)
    vim.lua("require('mez.diagnostics').pause_ms = 50")
    vim.keys(" ")
    vim.sees(vim.diagnostics, (2, "missing-token"))
    signs = "return #vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { type = 'sign' })"
    assert (vim.mode(), vim.lua(signs)) == ("i", 2)
    vim.keys(";")
    vim.waits_for(vim.diagnostics, [(1, "undeclared-variable")])


def test_enter_starts_a_new_line_even_with_a_completion_selected(vim):
    buffer = vim.open_served("enter.mez", "Num total, totals;\n")
    vim.command("set completeopt=menuone,noinsert")
    vim.keys("otot<C-x><C-o>")
    vim.waits_for(vim.nvim.funcs.pumvisible, 1)
    vim.keys("<CR>")
    vim.waits_for(lambda: buffer[1:], ["tot", ""])


def test_a_mistake_is_explained(vim):
    source = vim.open("mistake.mez", MISSPELT)
    vim.waits_for(vim.diagnostics, [(2, "undeclared-variable")])
    vim.keys("2G:MezExplain<CR>")
    vim.sees(lambda: vim.nvim.funcs.getline(1, "$"), "`error[undeclared-variable]`")
    vim.keys("q")
    vim.waits_for(lambda: vim.nvim.current.buffer, source)
    vim.command("new | MezExplain")
    vim.keys("/missing-token<CR><CR>")
    vim.sees(lambda: vim.nvim.funcs.getline(1, "$"), "`error[missing-token]`")
