import pytest
from hypothesis import given
from hypothesis import strategies as st

from mez.toolchain import Options, run
from mez.vm.console import Console
from tests.assembly.support import check, document, lines


@pytest.mark.parametrize(
    ("language", "marked"),
    [
        ("stack", "In | «Add» | Out | Stop"),
        ("stack", "In | jcxz a | In | Out | a: «Out» | Stop"),
        ("stack", "a: «Pop» | jmp a"),
        ("acc", "PUSH | «STACKW 1» | STACKR 1 | POP | POP | STOP"),
        ("acc", "PUSH | «STACKR -1» | STOP"),
        ("acc", "«STACKR n» | STOP | n 0"),
        ("frame", "function int main() | «Return»"),
        (
            "frame",
            "function int main() | «Call f» | Return | function int f(int a) | Push a | Return",
        ),
        ("frame", "global int a[2] | function int main() | Push 1 | «Fill a 2» | Push 0 | Return"),
    ],
)
def test_one_warning_for_a_stack_that_is_too_short(language, marked):
    check(language, marked, "stack-too-short")


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("stack", "In | jcxz a | In | a: Out | Stop"),
        ("stack", "a: In | In | jcxz a | Out | Out | Out | Out | Out | Out | Stop"),
        ("stack", "Stop | Add"),
        ("acc", "A: BR A"),
    ],
)
def test_nothing_is_said_of_what_may_work(language, text):
    check(language, text)


def test_a_function_may_not_run_into_the_next():
    text = "function int f() | «Push 1» | function int main() | Push 0 | Return"
    check("frame", text, "missing-stop")


@st.composite
def listings(draw):
    count = draw(st.integers(1, 10))
    jumps = [f"{jump} {target}" for jump in ("jmp", "jcxz") for target in range(count)]
    plain = st.sampled_from(["Loadi 0", "Loadi 1", "Loadi 1", "Not", "Add", "Pop", "Stop"])
    instruction = plain | plain | st.sampled_from(jumps)
    return " | ".join(f"{number}: {draw(instruction)}" for number in range(count))


@given(listings())
def test_the_warnings_agree_with_a_run(text):
    listing = document("stack", lines(text))
    found = listing.diagnostics()
    error = run(listing, Console(str, len), Options("step", 200)).error
    if error and error.code == "past-the-end":
        assert "missing-stop" in [each.code for each in found]
    # No instruction that was warned of is ever completed.
    for warning in (each for each in found if each.code == "stack-too-short"):
        line = listing.lines.line_of(warning.span.start)
        text = text.replace(
            f"{line}: {warning.span.of(listing.text)}", f"{line}: Loadi 7 | Out | Stop"
        )
    printed = []
    run(document("stack", lines(text)), Console(str, printed.append), Options("step", 200))
    assert not printed or (error and error.code == "stack-underflow")
