from mez.ide.call_hierarchy import function_at, incoming_calls, outgoing_calls
from tests.ide.support import fixture


def check(feature, text, language="func"):
    """The note of each call is the function at its other end."""
    marked = fixture(text, language)
    found = feature(marked.document, marked.offset)
    calls = sorted((span, function.name) for function, spans in found for span in spans)
    assert calls == marked.marked
    assert len(found) == len(set(marked.notes))


def test_a_function_is_found_from_a_call():
    document, offset, spans, _ = fixture("int f(int n) { return $0f(n); }\n    ^", "func")
    name, detail, name_span, span = function_at(document, offset)
    assert (name, detail, [name_span]) == ("f", "int f(int n)", spans)
    assert span.of(document.text) == document.text.strip()


def test_a_variable_has_no_calls():
    document, offset, _, _ = fixture("int f(int $0n) { return f(n); }", "func")
    assert function_at(document, offset) is None
    assert incoming_calls(document, offset) == outgoing_calls(document, offset) == []


def test_incoming():
    check(
        incoming_calls,
        """
        int main() { if (f())   return f(); }
                         ^ main        ^ main
        int $0f() { return f(); }
                         ^ f
        int g(int f) { return f; }
        """,
    )


def test_outgoing():
    check(
        outgoing_calls,
        """
        int f() { return g(); }int $0main() { f(  g(  f(), unknown())); }int g() {}
                                            ^ f ^ g ^ f
        """,
    )


def test_in_an_unfinished_function():
    check(incoming_calls, "int $0f() {}\nint main() { f(\n             ^ main")


def test_a_listing():
    listing = "function int {}f()\nReturn\nfunction int {}main()\nCall f\n     ^ {}\nReturn"
    check(incoming_calls, listing.format("$0", "", "main"), "frame")
    check(outgoing_calls, listing.format("", "$0", "f"), "frame")
