import pytest

from mez import __version__
from mez.cli import COMMANDS
from mez.text.decoding import MAX_BYTES
from tests.cli.support import mez

FILE_COMMANDS = ["run", "check", "build", "fmt"]


def test_version():
    assert mez("--version") == (0, f"mez {__version__}\n", "")


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)], ids=str)
def test_help_fits_a_terminal(command):
    status, stdout, _ = mez(*command, "--help")
    assert status == 0
    assert stdout.startswith(" ".join(["usage: mez", *command]))
    assert max(map(len, stdout.splitlines())) <= 80


def test_help_is_a_command_too():
    assert mez("help") == mez("--help")
    assert mez("help", "run") == mez("run", "--help")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "usage: mez"),
        ("a.mez", '"mez run a.mez"'),
        ("walk a.mez", "walk"),
        ("run", "FILE"),
        ("run a.mez --lang cobol", "cobol"),
        ("run a.mez --encoding hex", '"hex" is not an encoding'),
        ("run a.mez --max-steps 0", "above 0"),
        ("run a.mez --timeout nan", "above 0"),
        ("run a.mez --trace --engine c", "--trace"),
        ("run a.msct --engine c", "only MEZ"),
        ("build a.msct --emit c", "only MEZ"),
        ("build a.mez -o a.mez", "would replace"),
        ("build a.mez -o nowhere/a.frameasm", "cannot be saved"),
        ("check - a.mez", "standard input"),
        ("explain type-mismach", 'did you mean "type-mismatch"'),
        ("explain zzzz", '"mez explain" lists them'),
    ],
)
def test_wrong_usage(write, arguments, cause):
    write("a.mez", "print(1);")
    write("a.msct", "{ write 1; }")
    status, stdout, stderr = mez(*arguments.split())
    assert (status, stdout) == (2, "")
    assert cause in stderr


@pytest.mark.parametrize("command", FILE_COMMANDS)
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "does not exist"),
        (b"\x7fELF\2\1\1\0\0\0\0\0", "is a binary file"),
        (b" " * (MAX_BYTES + 1), "is larger than 16 MiB"),
        (b"{\\rtf1\\ansi print(1);}", "is rich text"),
        (b"\r\n", "is empty"),
        (b"Dear diary", "does not look like a program"),
    ],
    ids=["missing", "binary", "huge", "rich", "empty", "prose"],
)
def test_an_unusable_file_gets_one_sentence(write, command, content, cause):
    if content:
        write("a.txt", content)
    status, stdout, stderr = mez(command, "a.txt")
    assert (status, stdout, stderr.count("\n")) == (2, "", 1)
    assert stderr.startswith(f"error: a.txt {cause}")


@pytest.mark.parametrize("command", FILE_COMMANDS)
def test_a_folder_without_programs_gets_one_sentence(write, command):
    write("work/notes.md", "# Notes")
    status, stdout, stderr = mez(command, "work")
    assert (status, stdout, stderr.count("\n")) == (2, "", 1)
    assert "work is a folder" in stderr or "no programs in work" in stderr


@pytest.mark.parametrize(
    ("typed", "saved"),
    [("hello", "hello.mez"), ("hello.mez", "Hello.mez.txt"), ("helo.mez", "hello.mez")],
)
def test_a_missing_file_names_the_one_that_was_meant(write, typed, saved):
    write(saved, "print(1);")
    assert f'does not exist; did you mean "{saved}"?' in mez("run", typed).stderr
    assert mez("run", "other.mez").stderr == "error: other.mez does not exist\n"


def test_a_program_on_standard_input_is_told_why_its_input_ended():
    status, _, stderr = mez("run", "-", stdin="{ int a; read a; write a; }")
    assert status == 3
    assert "standard input held the program" in stderr


def test_explain(snapshot):
    assert mez("explain", "error[Undeclared-Variable]:").stdout == snapshot
    assert "undeclared-variable " in mez("explain").stdout
