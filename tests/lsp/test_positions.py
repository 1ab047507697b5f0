import pytest
from hypothesis import given
from hypothesis import strategies as st
from lsprotocol.types import Position

from mez.text.lines import Lines
from mez_server.lsp.positions import Positions

UNITS = {
    "utf-8": lambda text: len(text.encode()),
    "utf-16": lambda text: len(text.encode("utf-16-le")) // 2,
    "utf-32": len,
}


@pytest.mark.parametrize("encoding", UNITS)
@given(text=st.text("a\n\r\f\u2028ñ汉😀\ufeff", max_size=12))
def test_columns_count_code_units(encoding, text):
    lines = Lines(text)
    positions = Positions(lines, encoding)
    for line in range(len(lines)):
        start, end = lines.span(line)
        for offset in range(start, end + 1):
            expected = Position(line, UNITS[encoding](text[start:offset]))
            assert positions.position(offset) == expected
            assert positions.offset(expected) == offset
        assert positions.offset(Position(line, 999)) == end
    assert positions.offset(Position(999, 1)) == len(text)


@pytest.mark.parametrize(("encoding", "columns"), [("utf-8", [2, 3, 4]), ("utf-16", [2])])
def test_the_middle_of_a_character_means_its_start(encoding, columns):
    positions = Positions(Lines("a😀b"), encoding)
    assert {positions.offset(Position(0, column)) for column in columns} == {1}


def test_a_byte_that_is_not_utf8_counts_as_one():
    text = b"\xf1x".decode("utf-8", "surrogateescape")
    assert Positions(Lines(text), "utf-8").place(2) == (0, 2)
