"""However a file was saved, it gives the same result as a clean one, and is saved the same way."""

import itertools
import re

import pytest

from tests.cli.support import mez

RIGHT = 'Str s = "año";\nif (s != "") {\n    print(s);\n}\n'
UNTIDY = RIGHT.replace("s = ", "s=")
WRONG = RIGHT.replace("print(s);", "print(s)")


def mix_line_ends(text):
    ends = itertools.cycle(["\r\n", "\r", "\n"])
    return re.sub("\n", lambda _: next(ends), text).encode()


SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "mixed line ends": mix_line_ends,
    "Ctrl-Z": lambda text: text.encode() + b"\x1a",
}
VARIANTS = SAVED | {
    "no final newline": lambda text: text.rstrip().encode(),
    "tabs": lambda text: text.replace(" = ", "\t=\t").encode(),
}


@pytest.mark.parametrize("name", ["mi año 作业/A.MEZ", "a.TXT"])
@pytest.mark.parametrize("variant", VARIANTS)
def test_same_result(write, variant, name):
    assert mez("run", write(name, VARIANTS[variant](RIGHT)))[:2] == (0, "año\n")
    clean = mez("check", write(name, WRONG))
    assert mez("check", write(name, VARIANTS[variant](WRONG)))[:2] == (1, clean.stdout)


@pytest.mark.parametrize(("command", "text"), [("check --fix", WRONG), ("fmt", UNTIDY)])
@pytest.mark.parametrize("variant", SAVED)
def test_saved_the_same_way(write, variant, command, text):
    path = write("a.mez", SAVED[variant](text))
    assert mez(*command.split(), path).status == 0
    assert path.read_bytes() == SAVED[variant](RIGHT)


@pytest.mark.parametrize("command", ["run", "check"])
def test_a_guess_is_named_and_can_be_overruled(write, command):
    path = write("a.t", "/* 求和 */\n{ write 1 + 2; }\n".encode("gbk"))
    status, stdout, stderr = mez(command, path)
    assert "read as gbk" in stderr
    assert "--encoding" in stderr
    assert mez(command, path, "--encoding", "gbk") == (status, stdout, "")


def test_a_decimal_comma_in_the_input_is_named(write):
    status, _, stderr = mez("run", write("a.mez", "Num n; scan(Num, n); print(n);"), stdin="3,5\n")
    assert status == 3
    assert "comma" in stderr
