import pytest

from tests.lsp.courses import BNF, BROKEN, DEFINITION, DOUBLE

FINISHED = "The program finished."


@pytest.fixture
def course(vim):
    (vim.folder / "mez.toml").write_text(DEFINITION)


def colour_at(vim, row, column):
    tokens = vim.lua("return vim.lsp.semantic_tokens.get_at_pos(0, ...) or {}", row, column)
    return [each["type"] for each in tokens]


@pytest.mark.parametrize("name", ["a.sprout", "a.void"])
def test_a_claimed_file_is_coloured_indented_commented_and_run(vim, course, name):
    buffer = vim.open(name, DOUBLE)
    assert buffer.options["filetype"] == "mez-course"
    vim.waits_for(lambda: (colour_at(vim, 1, 0), colour_at(vim, 0, 18)), (["keyword"], ["comment"]))
    vim.keys("2Gosay 1 ;<Esc>gcc:MezRun<CR>")
    vim.waits_for(vim.mode, "i")
    assert buffer[2] == "    # say 1 ;"
    vim.keys("21<CR>")
    vim.waits_for(lambda: vim.console()[-2:], ["42", FINISHED])


def test_other_files_beside_it_start_nothing(vim, course):
    assert vim.open("parser.cpp", "").options["filetype"] == "cpp"
    assert vim.descendants() == []


def test_an_edit_of_the_definition_takes_effect_unsaved(vim):
    program = vim.open("a.leaf", DOUBLE.replace("say", "shout"))
    vim.command("new")
    definition = vim.open_served("mez.toml", BROKEN)
    vim.waits_for(lambda: [line for line, _ in vim.diagnostics()][:1], [1])
    definition[:] = DEFINITION.replace(".void", ".leaf").splitlines()
    vim.command("wincmd p")
    vim.waits_for(lambda: {line for line, _ in vim.diagnostics()}, {4})
    definition[:] = [line.replace("say", "shout") for line in definition]
    vim.waits_for(lambda: (vim.diagnostics(), colour_at(vim, 3, 4)), ([], ["keyword"]))
    assert program.options["filetype"] == "mez-course"


def test_init_goes_from_a_pasted_handout_to_a_running_program(vim):
    vim.nvim.current.buffer[:] = ["Project 2. Use this grammar:", *BNF.splitlines()]
    vim.lua("vim.ui.input = function(_, answer) answer('') end")
    vim.command("MezInit")
    assert vim.nvim.current.buffer.options["filetype"] == "mez-course"
    vim.keys(":MezRun<CR>")
    vim.waits_for(lambda: vim.mode() == "i" or FINISHED in vim.console(), True)
    vim.keys("5<CR>" * 3 * (vim.mode() == "i"))
    vim.sees(vim.console, FINISHED)

    written = (vim.folder / "mez.toml").read_bytes()
    vim.command("MezInit")
    assert "has a mez.toml already" in vim.messages()
    assert (vim.folder / "mez.toml").read_bytes() == written
