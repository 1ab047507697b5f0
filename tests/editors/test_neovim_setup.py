import shutil
import sys

import pytest

from tests.editors.neovim import PLUGIN, Neovim


def health(vim):
    vim.command("checkhealth mez")
    return "\n".join(vim.nvim.current.buffer[:])


def test_health_is_good(vim):
    report = health(vim)
    assert "OK mez-lsp" in report
    assert "ERROR" not in report


def test_a_missing_server_is_explained(tmp_path):
    plugin = shutil.copytree(PLUGIN, tmp_path / "checkout" / PLUGIN.name)
    with Neovim(tmp_path, plugin, path=tmp_path) as vim:
        vim.open("a.mez", "print(1);\n")
        vim.sees(vim.messages, "mez-lsp was not found")
        vim.command("MezRun")
        vim.sees(vim.messages, "the language server is not running")
        assert "pipx install" in health(vim)


def test_another_kind_of_file_is_refused(vim):
    vim.open("notes.md", "# Notes\n")
    vim.command("MezRun")
    vim.sees(vim.messages, "this is not a MEZ, TEST, Void or Func program")


def test_the_help_opens_and_its_tags_are_current(vim, tmp_path):
    vim.command("help :MezAssembly")
    assert vim.nvim.current.buffer.name.endswith("mez.txt")
    shutil.copy(PLUGIN / "doc/mez.txt", tmp_path)
    vim.nvim.api.cmd({"cmd": "helptags", "args": [str(tmp_path)]}, {})
    assert (tmp_path / "tags").read_text() == (PLUGIN / "doc/tags").read_text()


def test_a_killed_server_gets_one_sentence_and_can_be_restarted(vim):
    buffer = vim.open_served("a.mez", "print(1);\n")
    vim.descendants()[0].kill()
    vim.sees(vim.messages, "the language server has stopped. Type :MezRestart")
    buffer[:] = ["print(x);"]
    vim.keys(":MezRestart<CR>")
    vim.waits_for(vim.diagnostics, [(1, "undeclared-variable")])


def test_a_server_on_a_python_that_is_too_old_says_so(vim):
    start = "import sys; sys.version_info = (3, 9); from mez_server.lsp import main"
    vim.lua("vim.lsp.config('mez', { cmd = ... })", [sys.executable, "-c", start])
    vim.open("a.mez", "print(1);\n")
    vim.sees(vim.messages, "MEZ needs Python 3.11 or newer")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a link")
def test_the_advice_finds_a_python_that_has_only_a_versioned_name(tmp_path):
    plugin = shutil.copytree(PLUGIN, tmp_path / "checkout" / PLUGIN.name)
    with Neovim(tmp_path, plugin, path=tmp_path) as vim:
        assert "Install Python 3.11 or newer" in health(vim)
        (tmp_path / "python3.12").symlink_to(sys.executable)
        assert "--python python3.12" in health(vim)


def test_opening_a_text_file_starts_nothing(vim):
    vim.open("notes.txt", "print(1);\n")
    assert vim.descendants() == []
