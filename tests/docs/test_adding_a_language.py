"""The language that the page adds really works, with no other change."""

import re
import sys
from types import ModuleType

import pytest

from mez.languages import LANGUAGES, Language
from tests.cli.support import mez
from tests.programs.support import ROOT

PAGE = (ROOT / "docs/adding-a-language.md").read_text("utf-8")
PROGRAM, MODULE, REGISTRY_LINE = re.findall(r"(?ms)^```\w+\n(.*?)^```$", PAGE)


@pytest.fixture(autouse=True)
def tally(monkeypatch):
    module = ModuleType("mez.languages.tally")
    exec(MODULE, vars(module))
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setitem(LANGUAGES, "tally", eval(REGISTRY_LINE, {"Language": Language}))


def tool(*arguments, text):
    return mez(*arguments, "--lang", "tally", "-", stdin=text)


@pytest.mark.parametrize("engine", ["step", "native"])
def test_it_runs(engine):
    assert tool("run", "--engine", engine, text=PROGRAM).stdout == "30\n20\n10\n"


@pytest.mark.parametrize(("right", "wrong"), [("10;", "10"), ("repeat", "repaet")])
def test_its_mistakes_are_mended(right, wrong):
    assert tool("check", "--fix", text=PROGRAM.replace(right, wrong)).stdout == PROGRAM


def test_what_it_lacks_is_named():
    assert "Tally has no arrays" in tool("check", text="let a[3];").stdout


def test_it_is_formatted():
    assert tool("fmt", text=PROGRAM.replace("    ", "").replace(" * ", "*")).stdout == PROGRAM
