"""Each program of the first lesson does what the block after it shows."""

import re

import pytest

from mez import check, toolchain
from mez.document import Document
from mez.languages import LANGUAGES
from mez.vm.console import Console
from tests.cli.support import mez
from tests.docs.test_manual import FENCE, PAGES

LESSON = PAGES["docs/first-lesson.md"]
BLOCKS = FENCE.findall(LESSON)
STEPS = [(BLOCKS[at][1], BLOCKS[at + 1][1]) for at in range(0, len(BLOCKS), 2)]
MISTAKES = [step for step in STEPS if step[1].startswith("error")]


def test_every_program_is_followed_by_its_screen():
    assert [language for language, _ in BLOCKS] == ["mez", "text"] * 6


@pytest.mark.parametrize(("program", "expected"), [s for s in STEPS if s not in MISTAKES])
def test_a_program_gives_its_screen(program, expected):
    answers = iter(re.findall(r"(?m)^enter .*?: (.*\n)", expected))
    screen = []

    def type_answer():
        screen.append(next(answers))
        return screen[-1]

    console = Console(type_answer, screen.append, screen.append, prompt=screen.append)
    toolchain.run(Document(program, LANGUAGES["mez"]), console, toolchain.Options())
    assert "".join(screen) == expected
    assert check(program) == []


def test_the_mistake_gives_its_message():
    [(program, expected)] = MISTAKES
    shown = mez("run", "-", stdin=program).stderr.replace("<stdin>", "hello.mez")
    assert shown.startswith(expected)
