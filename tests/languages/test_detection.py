import re

import pytest

from mez.languages.detection import by_content, by_extension, clearly
from mez.languages.finding import detect
from tests.programs.support import CORRECT_EXAMPLES


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("a.mez", "mez"),
        ("A.MEZ", "mez"),
        ("A.MEZ.txt", "mez"),
        ("x.y/a.Sp19", "void"),
        ("a.AccAsm", "acc"),
    ],
)
def test_extension_in_any_case(path, name):
    assert by_extension(path).name == name


@pytest.mark.parametrize("path", ["a.txt", "a.asm", "a.T", "mez", "a.mez.bak", "x.mez/a"])
def test_shared_extensions_tell_nothing(path):
    assert by_extension(path) is None


def test_the_extension_wins_over_the_content():
    assert detect("a.fnc", "Num x = 1;\nprint(x);\n").name == "func"


@pytest.mark.parametrize("program", CORRECT_EXAMPLES, ids=lambda program: program.path.name)
def test_examples_are_clear_and_survive_any_lost_line(program):
    assert clearly(program.text) == program.language
    assert clearly("\ufeff" + program.text.replace("\n", "\r")) == program.language
    for line in re.finditer(".+\n", program.text):
        broken = program.text[: line.start()] + program.text[line.end() :]
        assert by_content(broken) == program.language, broken


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("mez", 'print("hi");'),
        ("mez", 'Num i = 0\nwhile (i < 3) { printf("%d", i); i++ }'),
        ("mez", "My answer to the second exercise is below\nNum x = 1;\nx = 2;\nprint(x);"),
        ("test", "{ int a; a = 1; }"),
        ("test", "/* 求和 */\nint a;\nread a;\nwrite a + @;\n}"),
        ("test", "{ INT a; Read a; Write a; }"),
        ("void", "void print 1 return"),
        ("void", "var x : 1\nbegin\ncond [ x <= 1 ] print x ;"),
        ("func", "int main() { print 1 }"),
        ("func", "int f(int n)\n  n := n + 1;\n  return n;\n}"),
        ("stack", "in\nloadi 2\nmutl\nout\nstop"),
        ("stack", "LABEL 0\nLOAD 1\nJCXZ 0\nLOAD 0\nOUT"),
        ("acc", "READ n   the number to double\nLOAD n   fetch it\nADD n\nSTOP\nn 0"),
        ("acc", "read x ; ask\nload x\nwrite x ; show\nstop\nx 0"),
        ("frame", 'function int main()\n  Print "a; b"\n  Push 0\n  Return'),
    ],
)
def test_small_and_broken_programs(name, text):
    assert by_content(text).name == name


NOT_OURS = {
    "empty": "",
    "prose": "Please read this first; then write your name on the front page;\nand return",
    "list": "Read book\nWrite essay\nAdd salt\n",
    "numbers": "apples 3\npears 4\n",
    "handout": "A variable is declared before it is used.\nNum x = 1;\n" * 3 + "print(x);",
    "grammar": "<S> -> <vars> void <stats> return\n<vars> -> var x : 1\n<in> -> scan x ;\n"
    "<if> -> cond [ x < 1 ] <stat>\n",
    "C": '#include <stdio.h>\nint main() {\n  int n;\n  scanf("%d", &n);\n  return 0;\n}',
    "bare C": "int twice(int n) { return 2 * n; }\nint main() { return twice(2); }",
    "Java": 'public class A {\n  static void main() {\n    int n = 1;\n    print("a");\n  }\n}',
    "Perl": 'use strict;\nuse Test::More;\nmy $n = 1;\nprint("ok $n\\n");\n',
    "Python": 'n = int(input())\nprint("twice", 2 * n)\n',
    "Pascal": "var n : integer;\nbegin\n  read(n);\n  n := n + 1;\n  write(n);\nend.",
    "JSON": '{\n  "read": 1,\n  "int": 2\n}',
    "x86": "main:\n  push ebp\n  push 1\n  call exit\n  add esp, 4\n  pop ebp\n  ret\n",
    "MIPS": "li $t0, 1\nadd $t1, $t0, $t0\nsub $t1, $t1, 1\njr $ra\n",
}


@pytest.mark.parametrize("kind", NOT_OURS)
def test_other_texts_are_not_claimed(kind):
    assert by_content(NOT_OURS[kind]) is None


@pytest.mark.parametrize("text", ['print("hi");', "WRITE 1\nSTOP"])
def test_a_guess_is_not_enough_for_an_offer(text):
    assert by_content(text)
    assert clearly(text) is None
