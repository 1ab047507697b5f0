from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lsprotocol.types import Position, TextDocumentItem

from mez.languages import LANGUAGES
from mez.text.lines import Lines
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.positions import Positions
from tests.lsp.support import partial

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


def test_changes_in_one_message_equal_the_same_changes_one_by_one():
    random = Random(0)

    def text(length):
        return "".join(random.choices("ab\r\n😀", k=length))

    def position():
        return random.randrange(6), random.randrange(5)

    for _ in range(500):
        item = TextDocumentItem("untitled:a", "mez", 1, text(20))
        together, apart = (Buffer(item, "utf-16", LANGUAGES["mez"]) for _ in range(2))
        ends = sorted((position() for _ in range(8)), reverse=True)
        changes = [partial(*ends[at + 1], *ends[at], text(at % 3)) for at in range(0, 8, 2)]
        changes.insert(random.randrange(5), partial(*position(), *position(), text(2)))
        together.change(2, changes)
        for change in changes:
            apart.change(2, [change])
        assert together.document.text == apart.document.text
