from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mez.diagnostics.diagnostic import MAX_SHOWN
from mez.machines import machine_named
from mez.machines.assembly.line import Role
from mez.machines.assembly.reader import Reader
from mez.text.span import Edit, Span, apply_edits
from mez.toolchain import Options, run
from mez.vm.console import Console
from tests.assembly.support import document, lines
from tests.fuzz.promises import assert_lossless
from tests.programs.support import PROGRAMS

SAMPLES = [program for program in PROGRAMS if program.language.is_assembly]
PIECES = [*'\n\n\r  :,;=()[]"\\x0-：\u200b', "LABEL ", "local int ", "function ", "9" * 20, "1.5"]


@st.composite
def edited_samples(draw):
    sample = draw(st.sampled_from(SAMPLES))
    opcodes = [f"\n{each.name} " for each in machine_named(sample.language.name).opcodes]
    pieces = st.lists(st.sampled_from(PIECES) | st.sampled_from(opcodes), max_size=3).map("".join)
    change = st.tuples(st.integers(0, len(sample.text)), st.integers(0, 12), pieces)
    return sample, draw(st.lists(change, min_size=1, max_size=4))


@settings(max_examples=300)
@given(edited_samples())
def test_any_edit_gives_what_a_fresh_start_gives_and_can_be_run(case):
    sample, changes = case
    listing = document(sample.language.name, sample.text)
    for start, length, new in changes:
        listing.diagnostics()
        size = len(listing.text)
        listing.edit(Edit(Span(min(start, size), min(start + length, size)), new))
    found = listing.diagnostics()
    assert found == document(sample.language.name, listing.text).diagnostics()
    for fault in found:
        assert 0 <= fault.span.start <= fault.span.end <= len(listing.text)
        assert all(apply_edits(listing.text, fix.edits) != listing.text for fix in fault.fixes)
    if not any(fault.is_error for fault in found):
        run(listing, Console(str, len), Options("step", max_steps=100))
        assert listing.analysis.lines == document(sample.language.name, listing.text).analysis.lines
        assert_lossless(listing)
        if listing.text.isascii():
            words = [word.text for line in listing.analysis.lines for word in line.words]
            assert "".join("".join(words).split()) == "".join(listing.text.split())


@given(st.text("a\r\n", max_size=8), st.text("b\r\n", max_size=8))
def test_an_edit_may_join_or_split_line_ends(old, new):
    listing = document("stack", old).analysis
    listing.update(new)
    assert listing.lines == document("stack", new).analysis.lines


def test_only_a_changed_line_is_read_again():
    listing = document("acc", "".join(f"L{n}: ADD {n}\n" for n in range(100)) + "STOP\n")
    listing.diagnostics()
    with patch.object(Reader, "line", autospec=True, side_effect=Reader.line) as read:
        listing.edit(Edit.insert(listing.text.index("ADD 50") + 4, "-"))
        assert listing.diagnostics() == []
    assert read.call_count == 1


def test_errors_are_kept_before_warnings():
    text = "noop\n" * 2 * MAX_SHOWN + "READ x\n" * 2 * MAX_SHOWN + "STOP\n"
    found = document("acc", text).diagnostics()
    assert [each.code for each in found] == ["undeclared-variable"] * (MAX_SHOWN + 1)


@pytest.mark.parametrize("language", ["stack", "acc", "frame"])
def test_a_long_line_has_one_error(language):
    found = document(language, "? " * 20_000 + "\n").diagnostics()
    assert [each.code for each in found].count("unknown-opcode") == 1


def test_words_and_symbols():
    text = lines("top: COPY a b note | BR top | a 0 | b 1")
    analysis = document("acc", text).analysis
    assert [(word.span.of(text), word.role) for word in analysis.words(0)] == [
        ("top", Role.LABEL),
        (":", Role.MARK),
        ("COPY", Role.OPCODE),
        ("a", Role.VARIABLE),
        ("b", Role.VARIABLE),
        ("note", Role.COMMENT),
    ]
    label, target, source = (analysis.symbol_at(offset) for offset in (3, 10, 12))
    assert (label.definition, label.uses) == ((0, 3), [(22, 25)])
    assert (target.definition, target.writes) == ((26, 27), [(10, 11)])
    assert (source.uses, source.writes) == ([(12, 13)], [])
