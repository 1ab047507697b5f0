"""The generated C, compiled on its own with every warning an error."""

import re
import shutil
import subprocess

import pytest

from mez.codegen.c.runtime import PARTS
from tests.c.support import assert_same_as_vm, c_source, compiled, needs_compiler

QUICK = ["-O0"]


def test_only_the_needed_helpers_are_there():
    text = c_source("Num n = 2; print(n + 1);").text
    assert {name for name in PARTS if re.search(rf"\b{name}\b", text)} == {"print_num", "end_line"}
    assert "print_num(n + 1.0);" in text


def test_lines_map_to_their_source():
    text = "Num n = 2;\nif (n > 1) {\n    print(n);\n}\n"
    source = c_source(text)
    pairs = zip(source.text.splitlines(), source.spans, strict=True)
    assert [(line.strip(), text.count("\n", 0, span.start)) for line, span in pairs if span] == [
        ("double n = 2.0;", 0),
        ("if (n > 1.0) {", 1),
        ("print_num(n);", 2),
        ("end_line();", 2),
    ]


@needs_compiler
def test_names_and_texts_stay_what_they_were():
    names = ["int", "int_", "main", "EOF", "stdout", "printf", "linux", "asm", "SOURCE", *PARTS]
    text = "".join(f"Num {name} = {value}; print({name});\n" for value, name in enumerate(names))
    text += 'print("%s%n ??/ ???= \\"\\\\ \x007 \x1b \u202e ñ😀 */" + "a", "\x00a" < "\x00b");'
    assert assert_same_as_vm(text, flags=["-std=gnu99"]) == [None]


@needs_compiler
def test_the_order_of_evaluation():
    text = """
        Num x = 1, a[3], unused, only_set; Str s = "a", t[2];
        print(x + (x = 5) * x, " ", (x = 2) - (x = 3), " ", x = x = x + 1);
        print(s + (s = "b") + s, t[x = 1] = s + (s = "c"), x);
        a[x = 2] = x + 1; a[x] = x = 0; a[a[0] = 1] = a[0] + 7; only_set = 1;
        a = {a[2], a[1], a[0]}; t = {t[1], t[0]}; s + s; x;
        print(a[0], a[1], a[2], t[0], t[1], -x, -(-1), !(x < 1) < 1);
    """
    assert assert_same_as_vm(text) == [None]


@needs_compiler
def test_run_time_errors():
    faults = {
        "print(1 / z + a[z + 9])": "division-by-zero",
        "print(a[z + 9] + 1 % z)": "index-out-of-range",
        "a[z + 9] = 1 // z": "division-by-zero",
        "u[z + 9] = z - 1": "index-out-of-range",
        "u = {z - 1, 1 / z}": "division-by-zero",
        "u = {1, z - 0.5}": "negative-unsigned",
        "print(a[(z + 0.1) * 3 * 10])": "index-out-of-range",
        "print(a[z + 0.00001])": "index-out-of-range",
        "print(a[z - 10 ^ 30])": "index-out-of-range",
        "scan(Num, a[z + 9])": "end-of-input",
        "print(z ^ -1)": "not-finite",
        "print((z - 8) ^ 0.5)": "not-finite",
        "print(10 ^ 308 + 10 ^ 308)": "not-finite",
        'for (;;) { s = s + s; print("."); }': "memory-limit",
    }
    branches = "".join(f"if (n == {n}) {{ {fault}; }}\n" for n, fault in enumerate(faults))
    text = 'Num n, z, a[3]; unsigned Num u[2]; Str s = "a"; scan(Num, n); print(n);\n' + branches
    assert assert_same_as_vm(text, *map(str, range(len(faults)))) == [*faults.values()]


@needs_compiler
def test_input():
    text = 'Num n; Str s; for (;;) { scan(Num, n); scan(Str, s); print(n, "<", s, ">"); }'
    inputs = [
        "\ufeff+1 rest \r\n\r\n.5e1\u3000\r\r7.\t\nlast",
        "1\n\x00ñ\n2\x1a3",
        *["3,5", "3，5", "0x10", "nan", "1e", "-", "1\x002", "\x1b\x9b", "中" * 41, "ñ" * 40],
        *["1e999", "0" * 4001],
    ]
    codes = assert_same_as_vm(text, *inputs)
    assert codes == ["end-of-input"] * 2 + ["input-not-a-number"] * 10 + ["input-out-of-range"] * 2


@needs_compiler
def test_arrays_over_the_limit_are_refused_before_the_run():
    text = 'print("never"); Num a[20000000]; Str b[20000000];'
    assert assert_same_as_vm(text) == ["memory-limit"]


@needs_compiler
def test_flat_chains_are_not_nesting():
    branches = " else ".join(f"if (x == {number}) {{ print({number}); }}" for number in range(1000))
    chains = ", ".join(
        operator.join(["x"] * count) for operator, count in [("+", 10_000), ("&&", 1000)]
    )
    assert assert_same_as_vm(f"Num x = 999; print({chains}); {branches}", flags=QUICK) == [None]


@needs_compiler
@pytest.mark.skipif(not shutil.which("valgrind"), reason="no valgrind")
def test_text_is_freed(tmp_path):
    text = """
        Str kept;
        for (Num i = 0; i < 1000; i = i + 1) {
            for (;;) {
                Str s = kept + "a", t[2] = {s + s};
                t = {t[1], t[0]}; s + s; print(s < s + "b", s + i); kept = "b" + "c";
                break;
            }
        }
    """
    command = ["valgrind", "--error-exitcode=9", compiled(text, tmp_path)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert re.search(r"in use at exit: \d+ bytes in 3 blocks", done.stderr), done.stderr
