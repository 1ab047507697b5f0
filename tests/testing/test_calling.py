"""Real processes: the ways in which students' compilers are called, and the command itself."""

import json
import os
import re
import shlex
import sys
from pathlib import Path

import psutil
import pytest

from mez.languages import LANGUAGES
from mez.testing.compilers.calling import Command, Manner
from mez.testing.compilers.contact import first_contact
from mez.testing.compilers.lab import Lab
from mez.testing.programs.features import features
from mez.testing.programs.kit import Kit
from mez.testing.programs.notation import notations
from mez.testing.programs.specimen import Sample
from tests.cli.support import mez

PROGRAM = [sys.executable, "-S", "-B", str(Path(__file__).parent / "students/program.py")]
VOID = notations(LANGUAGES["void"])
KEPT = ("write", "variables", "starting-values", "read")
FEW = ["--skip", ",".join(each.name for each in features(Kit(*VOID)) if each.name not in KEPT)]
SAMPLE = Sample("var a : 2\nvoid\nscan a ;\nprint a * 3 ;\nreturn\n", "5\n")


def lab(words, feed=(), source="", listing="", settling=None):
    command = Command.of([*PROGRAM, *words], feed, source, listing)
    sources = [source] if source else ["p.sp19", "p.void"]
    return Lab(first_contact(VOID, command.compile, sources, Manner("", 60, listing, settling))[1])


def run(*arguments, habits):
    options = "--lang", "void", "--programs", "0", "--timeout", "60", *FEW, *arguments
    return mez("test-compiler", *options, "--", *PROGRAM, *habits.split())


@pytest.mark.parametrize(
    ("words", "options"),
    [
        (["plain", "{file}"], {}),
        (["stem", "{stem}"], {}),
        (["stdin"], {}),
        (["stdin,prints"], {}),
        (["fixed-name,chinese"], {"source": "text.txt"}),
        (["asks"], {"feed": [r"{file}\n{stem}.asm"]}),
        (["asks,copies", "--then", *PROGRAM, "asks"], {"feed": ["{file}", "mid", "mid", "a.asm"]}),
        (["drafts", "{file}"], {"listing": "o*.asm"}),
        (["waits", "{file}"], {}),
        (["crashes", "{file}"], {}),
        (["floods", "{file}"], {}),
        (["hangs", "{file}"], {"listing": "out.asm", "settling": 1}),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_a_convention(words, options):
    made = lab(words, **options)
    assert made.failure(SAMPLE) is None
    assert made.trial(SAMPLE).actual == "15\n"


def test_a_compiler_that_never_writes_is_ended():
    command = Command.of([*PROGRAM, "plain", "{file}", "600"], [], "", "")
    call = command.compile(SAMPLE.text, Manner("p", timeout=0.2))
    assert (call.status, call.files) == (None, {"-": ""})


def test_children_are_ended():
    pid = int(lab(["forks", "{file}"]).trial(SAMPLE).call.said)
    _, alive = psutil.wait_procs([each for each in psutil.process_iter() if each.pid == pid], 5)
    assert all(each.status() == psutil.STATUS_ZOMBIE for each in alive)


def test_paths_from_here_are_absolute_but_for_outputs(write):
    for name in "comp.py", "out.asm", "result", "text.txt", "void/notes":
        write(name, "")
    words = ["python", "comp.py", "text.txt", "void", "out.asm", "-o", "result", "{file}"]
    [stage] = Command.of(words, [], "text.txt", "").stages
    assert stage[1:] == (str(Path("comp.py").absolute()), *words[2:])


def test_a_right_compiler():
    status, stdout, stderr = run(habits="stem {stem}")
    assert (status, stderr) == (0, "")
    assert stdout.startswith("Your compiler for Void reads p.void and writes out.asm.")
    assert "No bugs found" in stdout


def test_a_finding_is_saved_tried_first_and_opens_in_the_debugger():
    status, stdout, _ = run("--save", "my bugs", habits="no-starting-value {file}")
    assert status == 1
    assert re.search(r"\| a 0 +<== a starts as 0 here, but it is 1 in the source", stdout)
    line = re.search(r"debug .*", stdout)[0]
    session = mez(*shlex.split(line.replace("\\", "/")), stdin="p a\ns\nb\nq\n").stdout
    assert re.search(r"\*-> +3 \| WRITE T1\n(.*\n)*ACC = 0 .*\n\(mez\) 0\n", session)
    assert "pass  " in mez("test", "my bugs").stdout

    [program] = Path("my bugs").glob("*/program.sp19")
    program.write_text("var edited : 7 void print edited ; return\n")
    again = run("--save", "my bugs", "--format", "json", habits="no-starting-value {file}")
    assert json.loads(again.stdout) == [
        {
            "kind": "wrong-output",
            "program": "var edited : 7 void print edited ; return\n".replace("\n", os.linesep),
            "stdin": "",
            "expected": "7\n",
            "actual": "0\n",
            "listing": "LOAD edited\nSTORE T1\nWRITE T1\nSTOP\nedited 0\nT1 0\n".replace(
                "\n", os.linesep
            ),
        }
    ]
    assert run("--save", "my bugs", habits="mended {file}").status == 0


def test_findings_saved_by_this_release_are_still_read(write):
    write("bugs/bug-0a1b2c3d/program.sp19", "var a : 9 void print a ; return\n")
    write("bugs/bug-0a1b2c3d/1.in", "")
    notes = '{"trigger": {"starting-values": 1, "use": 1}, "feature": "starting-values"}'
    write("bugs/bug-0a1b2c3d/finding.json", notes)
    stdout = run("--save", "bugs", "--format", "json", habits="no-starting-value {file}").stdout
    assert [each["expected"] for each in json.loads(stdout)] == ["9\n"]


@pytest.mark.parametrize(
    ("arguments", "habits", "advice"),
    [
        ([], "fixed-name", "--source NAME"),
        ([], "drafts {file}", "--listing NAME   to choose among draft.asm, out.asm"),
        ([], "copies {file}", "It wrote out.asm, which does not assemble: line 1"),
        ([], "copies,stem {stem}", "It wrote out.asm, which does not assemble: line 1"),
        ([], "copies,prints {file}", "standard output, which does not assemble: line 1"),
        (["--skip", "whle"], "stdin", 'did you mean "while"'),
        (["--source", "../up"], "stdin", "a plain name"),
        (["--lang", "acc"], "stdin", "choose test, void, func"),
    ],
)
def test_what_cannot_work_says_what_may_help(arguments, habits, advice):
    status, stdout, stderr = run(*arguments, habits=habits)
    assert (status, stdout) == (2, "")
    assert advice in stderr


def test_a_compiler_that_is_not_there():
    status, _, stderr = mez("test-compiler", "--lang", "void", "--", "./nothing", "{file}")
    assert status == 2
    assert 'the compiler "./nothing" cannot be started' in stderr
