"""Going far back, in bounded memory, and changing the past."""

import tracemalloc

from mez.debugger import history
from mez.debugger.goals import Stride
from mez.debugger.travel import Reason
from tests.debugger.support import Run, exactly

COUNTING = """\
Num first = 7;
Num total = 0;
for (Num i = 0; i < 120000; i = i + 1) { total = total + i; }
print(total);
"""


def test_it_reaches_back_over_more_than_a_million_instructions():
    run = Run("mez", COUNTING).to_line(2)
    early = exactly(run.state)
    assert run.to_line(4).state.steps > 1_000_000
    assert run.back().value("i") == "120000"
    run.break_at(2)
    assert exactly(run.backward().state) == early


def test_memory_stays_within_the_budget(monkeypatch):
    monkeypatch.setattr(history, "BUDGET_BYTES", 1 << 20)
    monkeypatch.setattr(history, "LEAST_INTERVAL", 100)
    text = """\
        Num a[10000]; Str s = "x"; Str t;
        for (Num i = 0; i < 16; i = i + 1) { s = s + s; }
        for (Num i = 0; i < 1000; i = i + 1) { a[i] = i; t = s + "!"; }
        print(a[999]);
    """
    run = Run("mez", text)
    tracemalloc.start()
    try:
        run.to_line(4)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    # With nothing thinned out, it would be over 20 MiB.
    assert peak < 1.5 * history.BUDGET_BYTES
    run.watch_changes("a[3]")
    assert (run.backward().value("i"), run.value("a[2] + a[3]")) == ("3", "2")


def test_a_checkpoint_holds_what_changed_and_not_the_whole_array():
    text = "Num a[4000000];\nfor (Num i = 0; i < 9000; i = i + 1) { a[1] = i; }\na[1] = 0;"
    run = Run("mez", text).to_line(3)
    assert 0 < run.session.history.size < 20_000
    assert run.back().back().back().value("a[1]") == "8998"


def test_going_back_over_more_change_than_the_budget_holds(monkeypatch):
    monkeypatch.setattr(history, "BUDGET_BYTES", 1000)
    text = "Num a[900];\nfor (Num i = 0; i < 900; i = i + 1) { a[i] = i; }\na = {7};\na[1] = 0;"
    run = Run("mez", text).to_line(4)
    assert (run.value("a[0] + a[800]"), run.back().value("a[0] + a[800]")) == ("7", "800")


def test_a_change_deep_in_the_state_is_undone_too(monkeypatch):
    monkeypatch.setattr(history, "LEAST_INTERVAL", 2)
    run = Run("stack", "Loadi 1\n" * 20 + "Stop").to_line(20)
    run.set("stack[0]", "9")
    assert (run.step().back().value("stack[0]"), run.back().value("stack[0]")) == ("9", "1")


def test_a_change_is_part_of_the_history():
    run = Run("mez", 'Num n = 1;\nprint(n);\nprint(n + 1);\nprint("end");').to_line(4)
    run.back().set("n", "10")
    assert run.to_line(4).written == "1\n2\n11\n"
    assert run.backward().step().value("n") == "1"
    assert run.to_line(4).value("n") == "10"
    assert run.written == "1\n2\n11\n"


def test_an_earlier_change_drops_the_later_ones():
    run = Run("mez", COUNTING.replace("120000", "5000")).to_line(4)
    run.set("first", "1")
    run.backward().to_line(3).set("total", "0.5")
    assert (run.to_line(4).back().value("first"), run.value("total")) == ("7", "12497500.5")
    assert run.step().value("first") == "7"


def test_a_change_at_the_start():
    run = Run("void", "var n : 1 void print n ; print n ; return")
    run.set("n", "5")
    assert run.step().backward().value("n") == "5"


def test_a_warning_is_not_repeated():
    run = Run("void", "var n : 32767 void n = n + 1 ; print n ; return")
    assert run.step().backward().forward().reported == ["integer-overflow"]


def test_a_failed_instruction_is_tried_again_after_a_change():
    run = Run("stack", "Loadi 6\nLoadi 0\nDiv\nOut\nStop").forward()
    assert run.stop.reason is Reason.ERROR
    run.set("stack[1]", "2")
    assert run.forward().written == "3\n"


def test_a_failed_read_takes_the_same_input_again():
    run = Run("test", "{ int n; read n; write n; }", "x 5").forward()
    run.set("n", "1")
    assert run.forward().reported == ["input-not-a-number"] * 2


def test_pausing_on_the_way_back():
    run = Run("mez", COUNTING.replace("120000", "1000")).to_line(4)
    now = run.state.steps
    run.break_at(1, condition="0")
    run.session.backward()
    run.session.pause()
    assert run.settle().stop.reason is Reason.PAUSE
    assert 0 < run.state.steps < now


def test_typed_input_is_asked_for_once():
    run = Run("mez", "Num n; Str s;\nscan(Num, n);\nscan(Str, s);\nprint(s, n);", stdin=None)
    assert run.forward().wanted == "a number"
    run.session.type("4")
    assert run.settle().wanted == "a line of text"
    run.session.pause()
    run.wanted = None
    assert run.back(Stride.INSTRUCTION).step().value("n") == "4"
    assert run.wanted is None
    run.forward().session.type("four ")
    assert run.settle().written == "four 4\n"
