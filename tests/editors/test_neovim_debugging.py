from pathlib import Path

import pytest

DOUBLE = "{\n    int n;\n    read n;\n    write n * 2;\n}\n"
CONTINUE = ":lua require('dap').continue()<CR>"


@pytest.fixture
def with_dap(vim):
    vim.lua("package.loaded.dap = dofile(...)", str(Path(__file__).parent / "stand_in/dap.lua"))


def step(vim):
    """Returns the line that it stopped on."""
    before = vim.lua("return require('dap').stops or 0")
    vim.keys(":MezStep<CR>")
    vim.waits_for(lambda: vim.lua("return require('dap').stops"), before + 1)
    return vim.nvim.current.line.strip()


def current_instruction(vim):
    listing = vim.buffer_named(".asm")
    namespace = vim.nvim.api.create_namespace("mez.instruction")
    return [listing[row].strip() for _, row, _ in listing.api.get_extmarks(namespace, 0, -1, {})]


def test_the_adapter_is_registered_and_the_users_own_entries_stay(vim, with_dap):
    vim.lua("require('dap').configurations.mez = { 'my own' }")
    vim.open("debug.fnc", "")
    assert Path(vim.lua("return require('dap').adapters.mez.command")).stem == "mez-dap"
    configurations = vim.lua("return require('dap').configurations")
    assert configurations["mez-func"][0]["language"] == "mez-func"
    assert configurations["mez"] == ["my own"]


def test_stepping_starts_at_the_first_line_and_marks_the_instruction(vim, with_dap):
    source = vim.open("two.msct", "")
    source[:] = ["{", "    write 11;", "    write 22;", "}"]
    vim.keys(":MezAssembly<CR>")
    vim.waits_for(lambda: vim.buffer_named(".asm") is not None, True)
    assert (step(vim), current_instruction(vim)) == ("write 11;", ["Loadi 11"])
    assert (step(vim), current_instruction(vim)) == ("write 22;", ["Loadi 22"])
    vim.keys(CONTINUE)
    vim.waits_for(vim.console, ["11", "22", "Debugging has ended."])
    assert current_instruction(vim) == []


def test_input_is_typed_in_the_split_and_a_bare_enter_repeats_nothing(vim, with_dap):
    source = vim.open("double.msct", DOUBLE)
    while step(vim) != "read n;":
        pass
    vim.keys(":MezStep<CR>")
    vim.waits_for(vim.mode, "i")
    vim.keys("exit<CR>")
    vim.sees(lambda: "\n".join(vim.console()), '"exit"')
    vim.keys("<CR>21<CR>")
    vim.waits_for(lambda: (vim.nvim.current.line.strip(), vim.mode()), ("write n * 2;", "n"))
    assert "\n".join(vim.console()).count('"exit"') == 1
    vim.keys(CONTINUE)
    vim.sees(vim.console, "42")
    assert source[:] == DOUBLE.splitlines()


def test_ctrl_c_ends_debugging_that_waits_for_input(vim, with_dap):
    vim.open("double.msct", DOUBLE)
    step(vim)
    vim.keys(CONTINUE)
    vim.waits_for(vim.mode, "i")
    vim.keys("<C-c>")
    vim.sees(vim.console, "Debugging has ended.")
    assert vim.lua("return require('dap').session() == nil")


def test_a_program_with_errors_shows_the_first(vim, with_dap):
    vim.open("wrong.mez", "print(1);\nprint(totl);\n")
    vim.keys(":MezStep<CR>")
    vim.sees(lambda: "\n".join(vim.console()), "The program did not start.")
    assert 'variable "totl" is not declared' in vim.console()[0]
    assert tuple(vim.nvim.current.window.cursor) == (2, 6)


def test_without_nvim_dap_it_says_what_is_needed(vim):
    vim.open("a.mez", "print(1);\n")
    vim.keys(":MezStep<CR>")
    vim.sees(vim.messages, "stepping needs the plugin nvim-dap")
