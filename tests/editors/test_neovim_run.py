import pytest

from mez.languages import LANGUAGES
from tests.editors.neovim import Neovim
from tests.editors.snippets import doubling_program
from tests.lsp.test_children import is_dead

SUM = 'Num a, b;\nprint("Two numbers?");\nscan(Num, a);\nscan(Num, b);\nprint("Sum: ", a + b);\n'
ENDLESS = 'print("going");\nfor (;;) {}\n'
FINISHED = "The program finished."
STOPPED = "The program was stopped."


def run(vim, name, text):
    buffer = vim.open(name, text)
    vim.keys(":MezRun<CR>")
    return buffer


def test_a_program_reads_typed_input(vim):
    source = run(vim, "sum.mez", SUM)
    vim.waits_for(vim.mode, "i")
    vim.keys("49<BS>0<CR>")
    vim.keys("2<CR>")
    vim.sees(vim.console, FINISHED)
    assert vim.console()[:2] == ["Running sum.mez", "Two numbers?"]
    assert vim.console()[-2:] == ["Sum: 42", FINISHED]
    vim.waits_for(lambda: (vim.nvim.current.buffer, vim.mode()), (source, "n"))


def test_a_program_reads_pasted_lines(vim):
    run(vim, "paste.mez", SUM)
    vim.waits_for(vim.mode, "i")
    vim.nvim.api.paste("40\r\n2\r\n", True, -1)
    vim.sees(vim.console, "Sum: 42")


def test_ctrl_d_ends_the_input(vim):
    run(vim, "ended.mez", SUM)
    vim.waits_for(vim.mode, "i")
    vim.keys("<C-d>")
    vim.sees(lambda: "\n".join(vim.console()), "ended.mez:3:")


def test_ctrl_c_stops_a_program_that_waits_for_input(vim):
    run(vim, "waiting.mez", SUM)
    vim.waits_for(vim.mode, "i")
    vim.keys("4<C-c>")
    vim.sees(vim.console, STOPPED)


def test_each_language_runs(vim):
    for language in LANGUAGES.values():
        name = f"double{language.extensions[0]}"
        run(vim, name, doubling_program(language))
        vim.sees(vim.console, f"Running {name}")
        vim.waits_for(vim.mode, "i")
        vim.keys("21<CR>")
        vim.waits_for(lambda: (vim.console()[-2:], vim.mode()), (["42", FINISHED], "n"))


def test_an_unnamed_buffer_runs(vim):
    vim.command("set filetype=mez-test")
    vim.nvim.current.buffer[:] = ["{ write 6 * 7; }"]
    vim.keys(":MezRun<CR>")
    vim.waits_for(vim.console, ["Running [No Name]", "42", FINISHED])


def test_a_run_time_error_marks_its_line(vim):
    run(vim, "zero.mez", 'Num zero;\nzero = 0 ^ 1;\nprint("before");\nprint(1 / zero);\n')
    vim.sees(lambda: "\n".join(vim.console()), "before\nzero.mez:4:")
    vim.waits_for(vim.diagnostics, [(4, "division-by-zero")])
    assert vim.nvim.current.window.cursor[0] == 4


@pytest.mark.parametrize("keys", [":MezStop<CR>", "<C-c>"])
def test_an_endless_program_is_stopped(vim, keys):
    run(vim, "endless.mez", ENDLESS)
    vim.sees(vim.console, "going")
    vim.command("wincmd j")
    vim.keys(keys)
    vim.sees(vim.console, STOPPED)


def test_a_flood_is_stopped_and_only_its_end_is_kept(vim):
    run(vim, "flood.mez", 'for (;;) { print("again"); }\n')
    vim.waits_for(lambda: vim.console()[:1], ["again"])
    vim.keys(":MezStop<CR>")
    vim.sees(vim.console, STOPPED)
    assert len(vim.console()) <= 10_001


def test_a_new_run_replaces_one_that_waits_for_input(vim):
    buffer = run(vim, "again.mez", SUM)
    vim.waits_for(vim.mode, "i")
    buffer[:] = ['print("new");']
    vim.keys("<Esc>:MezRun<CR>")
    vim.waits_for(vim.console, ["Running again.mez", "new", FINISHED])
    assert len(vim.nvim.windows) == 2


def test_closing_the_split_stops_the_program(vim):
    run(vim, "closed.mez", ENDLESS)
    vim.sees(vim.console, "going")
    program = vim.descendants()[-1]
    vim.keys("<C-w>jq")
    assert is_dead(program)


def test_the_next_run_works_after_the_server_was_killed(vim):
    buffer = run(vim, "killed.mez", ENDLESS)
    vim.sees(vim.console, "going")
    vim.descendants()[0].kill()
    vim.sees(vim.console, "The run was cut short: the language server has ended.")
    buffer[:] = ['print("back");']
    vim.keys(":MezRun<CR>")
    vim.sees(vim.console, "back")


@pytest.mark.parametrize("ending", ["qall!", "lua vim.uv.kill(vim.fn.getpid(), 'sigkill')"])
def test_no_process_outlives_the_editor(tmp_path, ending):
    with Neovim(tmp_path) as vim:
        run(vim, "left.mez", ENDLESS)
        vim.sees(vim.console, "going")
        server, program = vim.descendants()
        with pytest.raises(EOFError):
            vim.command(ending)
        assert [is_dead(server), is_dead(program)] == [True, True]


def test_ctrl_c_and_q_work_from_the_source_until_editing_goes_on(vim):
    source = run(vim, "endless.mez", ENDLESS)
    vim.sees(vim.console, "going")
    assert vim.nvim.current.buffer == source
    vim.keys("<C-c>")
    vim.sees(vim.console, STOPPED)
    vim.keys("q")
    vim.waits_for(lambda: len(vim.nvim.windows), 1)
    assert vim.nvim.funcs.maparg("q") == ""
    vim.keys(":MezRun<CR>")
    vim.sees(vim.console, "going")
    vim.keys("i<Esc>")
    vim.waits_for(lambda: vim.nvim.funcs.maparg("q"), "")


def test_a_bad_number_is_asked_for_again(vim):
    run(vim, "sum.mez", SUM)
    vim.waits_for(vim.mode, "i")
    vim.keys("forty<CR>40<CR>2<CR>")
    vim.sees(vim.console, "Sum: 42")


def test_the_cases_beside_a_program_are_tested(vim):
    source = vim.open("sum.mez", SUM)
    vim.keys(":MezTest<CR>")
    vim.sees(lambda: "".join(vim.console()), "There are no cases.")
    for name, total in (("right", 3), ("wrong", 4)):
        (vim.folder / f"{name}.in").write_text("1 2")
        (vim.folder / f"{name}.out").write_text(f"Two numbers?\nSum: {total}\n")
    vim.keys(":MezTest<CR>")
    wrong = 'wrong: wrong-output: output line 2: expected "Sum: 4", but got "Sum: 3"'
    vim.waits_for(vim.console, ["Testing sum.mez", "right: pass", wrong, "1 of 2 passed."])
    source[:] = ENDLESS.splitlines()
    vim.keys(":MezTest<CR>")
    vim.waits_for(vim.console, ["Testing sum.mez", ""])
    vim.keys("<C-c>")
    vim.sees(vim.console, "Testing was stopped.")
