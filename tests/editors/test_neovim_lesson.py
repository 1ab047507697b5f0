"""docs/first-lesson.md, key by key."""

import re

from tests.editors.neovim import ROOT

LESSON = (ROOT / "docs/first-lesson.md").read_text("utf-8")
STEPS = re.findall(r"(?s)```mez\n(.*?)```.*?```text\n(.*?)```", LESSON)
PROMPT = "enter a number: "

WATCH_FOR_RED = """
require("mez.diagnostics").pause_ms = 1e9
local show = vim.lsp.handlers["textDocument/publishDiagnostics"]
vim.lsp.handlers["textDocument/publishDiagnostics"] = function(failure, params, context)
  show(failure, params, context)
  vim.g.checked = params.version
end
"""


def type_program(vim, program):
    """Returns the text at each keystroke that showed red. The editor does the indenting."""
    red_after = []
    vim.keys("ggcG")
    keys = re.sub("\n +", "\n", program.strip())
    for done, key in enumerate(keys, 1):
        vim.keys({"\n": "<CR>", "<": "<lt>"}.get(key, key))
        vim.waits_for(lambda: vim.lua("return vim.g.checked == vim.lsp.util.buf_versions[1]"), True)
        if vim.diagnostics():
            red_after.append(keys[:done].split("\n")[-1])
    vim.keys("<Esc>")
    return red_after


def test_the_first_lesson(vim):
    assert len(STEPS) == LESSON.count("```mez") and "Guess my number" in STEPS[-1][0]
    vim.lua(WATCH_FOR_RED)
    source = vim.open_served("hello.mez", "")
    for program, screen in STEPS:
        has_mistake = screen.startswith("error")
        assert type_program(vim, program) == ["print(aples);"] * has_mistake
        assert source[:] == program.splitlines()
        vim.keys(":MezRun<CR>")
        rows = screen.splitlines()
        if has_mistake:
            place, help = rows[1].split()[-1], rows[-1].strip(" =")
            rows = [f"{place}: error: {rows[0].partition(': ')[2]}", help]
        for index, row in enumerate(rows):
            if row.startswith(PROMPT):
                vim.waits_for(
                    lambda: (vim.console()[1:], vim.mode()), ([*rows[:index], PROMPT], "i")
                )
                vim.keys(row.removeprefix(PROMPT) + "<CR>")
        vim.waits_for(lambda: (vim.console()[1:-1], vim.mode()), (rows, "n"))
        vim.waits_for(lambda: vim.console()[-1].startswith("The program "), True)
        assert vim.nvim.current.buffer == source
    vim.keys("q")
    vim.waits_for(lambda: len(vim.nvim.windows), 1)
