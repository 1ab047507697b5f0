from mez.ide.symbols import matching_symbols, symbols
from tests.ide.support import fixture


def check(text, language="mez"):
    """A note is the kind, the detail and the container."""
    marked = fixture(text, language)
    found = [*symbols(marked.document)]
    assert [(symbol.name_span, note(symbol)) for symbol in found] == marked.marked
    for symbol in found:
        assert symbol.name == symbol.name_span.of(marked.document.text)
        assert all(map(symbol.span.touches, symbol.name_span))


def note(symbol):
    container = f" in {symbol.container.name}" if symbol.container else ""
    return f"{symbol.kind.name.lower()} {symbol.detail}{container}"


def test_variables_at_any_depth():
    check(
        """
        Num count,           marks[3];
            ^^^^^ variable Num
                             ^^^^^ array Num[3]
        for (Num i = 0;;) {
                 ^ variable Num
            Str name
                ^^^^ variable Str
        }
        """
    )


def test_functions_hold_their_variables():
    check(
        """
        float area(int width, float height) {
              ^^^^ function float (int width, float height)
            int half;
                ^^^^ variable int in area
        }
        int late;
            ^^^^ variable int
        int main() {}
            ^^^^ function int ()
        """,
        "func",
    )


def test_a_frame_listing():
    check(
        """
        global float marks[2]
                     ^^^^^ array float[2]
        function int main(int n)
                     ^^^^ function int (int n)
            local text name
                       ^^^^ variable text in main
            Push 1
        done: Return
        ^^^^ label location 1 in main
        """,
        "frame",
    )


def test_a_cell_shows_where_it_is_first_set():
    check("Load sum\nSto sum\n    ^^^ variable int\nSto sum\n", "stack")


def test_matching():
    document = fixture("Num totalCount, total_cost, count;").document

    def names(query):
        return [symbol.name for symbol in matching_symbols(document, query)]

    assert names("") == ["totalCount", "total_cost", "count"]
    assert names("COUNT") == ["totalCount", "count"]
    assert names("t cs") == ["total_cost"]
    assert names("nuoc") == []
