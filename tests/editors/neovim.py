"""Real Neovim with only the plugin added, driven by keys as a user would."""

import os
import shutil
import subprocess
import sysconfig
import threading
import time
from contextlib import suppress
from functools import cache
from pathlib import Path
from subprocess import DEVNULL

import psutil
import pynvim
import pytest

from tests.lsp.support import PATIENCE

ROOT = Path(__file__).parents[2]
PLUGIN = ROOT / "neovim-plugin"
SCRIPTS = sysconfig.get_path("scripts")


class Neovim:
    def __init__(self, folder, plugin=PLUGIN, path=SCRIPTS):
        self.folder = folder
        command = [executable(), "--clean", "-n", "--embed", "--headless"]
        command += ["--cmd", f"lua vim.opt.runtimepath:prepend([[{plugin}]])"]
        command += ["--cmd", f"lua vim.env.PATH = [[{path}]]; vim.fn.chdir([[{folder}]])"]
        with pytest.MonkeyPatch.context() as environment:
            environment.setenv("XDG_STATE_HOME", str(folder / "state"))
            self.nvim = pynvim.attach("child", argv=command)
        self.lua = self.nvim.exec_lua
        self.command = self.nvim.command
        self.keys = self.nvim.input
        self._process = psutil.Process(self.nvim.funcs.getpid())
        # Neovim answers nothing while it waits for a key. Its death fails the call that waits.
        self._watchdog = threading.Timer(2 * PATIENCE, self._kill)
        self._watchdog.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._watchdog.cancel()
        self._kill()
        self.nvim.close()

    def _kill(self):
        with suppress(psutil.NoSuchProcess):
            for process in [*self.descendants(), self._process]:
                with suppress(psutil.NoSuchProcess):
                    process.kill()

    def descendants(self):
        """The server, then the programs that it runs."""
        return self._process.children(recursive=True)

    def open(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        self.command(f"edit {self.nvim.funcs.fnameescape(name)}")
        return self.nvim.current.buffer

    def open_served(self, name, text):
        buffer = self.open(name, text)
        self.waits_for(lambda: self.lua("return #vim.lsp.get_clients({ bufnr = 0 })"), 1)
        return buffer

    def diagnostics(self):
        found = self.lua("return vim.diagnostic.get(0, { severity = 'ERROR' })")
        return [(each["lnum"] + 1, each["code"]) for each in found]

    def buffer_named(self, ending):
        found = [each for each in self.nvim.funcs.getbufinfo() if each["name"].endswith(ending)]
        return self.nvim.buffers[found[0]["bufnr"]] if found else None

    # Each of these asks once, because the plugin may replace a buffer between two questions.

    def console(self):
        return self.nvim.funcs.getbufline("mez://run", 1, "$")

    def popup(self):
        return "\n".join(
            self.nvim.eval("getbufline(winbufnr(get(b:, 'lsp_floating_preview', -1)), 1, '$')")
        )

    def messages(self):
        return self.nvim.funcs.execute("messages")

    def mode(self):
        return self.nvim.api.get_mode()["mode"]

    def waits_for(self, observe, expected):
        self._waits(observe, lambda seen: seen == expected, expected)

    def sees(self, observe, part):
        self._waits(observe, lambda seen: part in seen, part)

    def _waits(self, observe, is_right, wanted):
        deadline = time.monotonic() + PATIENCE
        while not is_right(seen := observe()):
            assert time.monotonic() < deadline, f"{seen!r}, not {wanted!r}\n{self.messages()}"
            time.sleep(0.02)


@cache
def executable():
    """The user's own Neovim if it is new enough, else the one installed for the tests."""
    is_new_enough = ["--clean", "--headless", "-c", "execute has('nvim-0.11') ? 'quit' : 'cquit'"]
    for path in (os.environ["PATH"], SCRIPTS):
        nvim = shutil.which("nvim", path=path)
        if nvim and subprocess.call([nvim, *is_new_enough], stdin=DEVNULL, timeout=PATIENCE) == 0:
            return nvim
    pytest.skip("needs Neovim 0.11 or newer on PATH")
