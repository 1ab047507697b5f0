import shutil
from pathlib import Path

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


def test_the_adapter_is_registered_when_nvim_dap_is_present(vim):
    """nvim-dap is on no package registry, so two empty tables stand in for it."""
    vim.lua("package.loaded.dap = { adapters = {}, configurations = { mez = { 'my own' } } }")
    vim.open("debug.fnc", "")
    dap = vim.lua("return package.loaded.dap")
    assert Path(dap["adapters"]["mez"]["command"]).stem == "mez-dap"
    assert dap["configurations"]["mez-func"][0]["language"] == "mez-func"
    assert dap["configurations"]["mez"] == ["my own"]
