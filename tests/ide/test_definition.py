from mez.ide.definition import definition
from tests.ide.support import fixture


def check(text, language="mez"):
    """The note, if any, is the whole declaration. No carets mean no definition."""
    document, offset, spans, notes = fixture(text, language)
    found = definition(document, offset)
    assert ([found.name] if found else []) == spans
    if any(notes):
        assert [found.whole.of(document.text)] == notes
    assert not found or found.origin.touches(offset)


def test_a_variable():
    check(
        """
        Str face = "😀", name;
                        ^^^^ Str face = "😀", name;
        print(name$0);
        """
    )


def test_a_declaration_is_its_own_definition():
    check("for (Num $0i = 0;;) {}\n         ^ i = 0")


def test_shadowing():
    check("{ int a; { int a; write $0a; } }\n               ^", "test")
    check("{ int a; { int a; } write $0a; }\n      ^", "test")
    check("{ int a; { write $0a; int a; } }\n      ^", "test")
    check("var a : 1 void var a : 2 scan $0a ; return\n                   ^ var a : 2", "void")
    check("int n; int f(int n) { return $0n; }\n                 ^ int n", "func")


def test_a_function_that_comes_later():
    check(
        """
        int main() { return $0one(); }
        int one() { return 1; }
            ^^^ int one() { return 1; }
        """,
        "func",
    )


def test_a_name_declared_in_a_broken_statement():
    check("Num a = (1 + ;\n    ^\nprint($0a")


def test_nothing():
    check("if (1) { Num a; } print($0a);")
    check("Num a; ~< $0a >~")
    check("$0print(1);")


def test_labels_and_storage_have_their_own_names():
    check("x: LOAD x\n^\nBR $0x\nx 0", "acc")
    check("x: LOAD $0x\nBR x\nx 0\n^ x 0", "acc")
    check("JCXZ $00\nLABEL 0\n      ^\nStop", "stack")


def test_a_cell_is_defined_where_it_is_first_set():
    check("Load $0sum\nSto sum\n    ^^^\nSto sum", "stack")


def test_a_local_hides_a_global():
    check("global int n\nfunction int f()\nlocal int n\n          ^\nPush $0n", "frame")


def test_a_jump_to_a_location():
    check("function int main()\nGoto $01\nReturn\n^^^^^^", "frame")
    check("function int main()\nGoto $02\nReturn", "frame")
    check("function int main()\nPush $01\nReturn", "frame")
