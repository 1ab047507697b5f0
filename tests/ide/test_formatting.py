from textwrap import dedent

import pytest

from mez.document import Document
from mez.emit import emit
from mez.ide.formatting import BrokenCode, Indentation, format_document, format_range
from mez.languages import LANGUAGES
from mez.text.span import Edit, Span, apply_edits
from tests.ide.support import fixture
from tests.programs.support import PROGRAMS


def formatted(text, language="mez", **indentation):
    edits = format_document(Document(text, LANGUAGES[language]), Indentation(**indentation))
    return apply_edits(text, edits)


def check(before, after, language="mez", **indentation):
    before, after = (dedent(t).removeprefix("\n") if t[:1] == "\n" else t for t in (before, after))
    assert formatted(before, language, **indentation) == after
    assert formatted(after, language, **indentation) == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("unsigned  Num a [ 3 ]={ 1,2 , 3 } ,b ;", "unsigned Num a[3] = {1, 2, 3}, b;"),
        ("a [ i+1 ]=- b^- 2*( c//d );", "a[i + 1] = -b ^ -2 * (c // d);"),
        ("a=! b&&-  -c+--c;", "a = !b && - -c + --c;"),
        ('print ( "a  b" , ( 1 ) ) ;', 'print("a  b", (1));'),
        ("scan ( Num,a ) ;", "scan(Num, a);"),
        ("i ++ ;", "i++;"),
        ("for( ; ; ){}", "for (;;) {\n}"),
        ("for(Num i=0;i<3;){break ;}", "for (Num i = 0; i < 3;) {\n    break;\n}"),
    ],
)
def test_spaces(before, after):
    check(before, after + "\n")


def test_func():
    check(
        "int n:=1;int f ( int a,float b ){print( - a+b ),f (a,b);read ;return(a);}",
        """
        int n := 1;
        int f(int a, float b) {
            print (-a + b), f(a, b);
            read;
            return (a);
        }
        """,
        "func",
    )


def test_a_function_without_its_opening_brace_is_not_broken():
    check("int main()\n  return 0;\n}", "int main()\n    return 0;\n}\n", "func")


def test_void_sets_every_token_apart():
    check(
        "var a:1 void iter[a= <9]void a=%(a+1);cond[a>1]\nprint a;return\n;return",
        """
        var a : 1
        void
            iter [ a = < 9 ]
            void
                a = % ( a + 1 ) ;
                cond [ a > 1 ]
                    print a ;
            return ;
        return
        """,
        "void",
    )


def test_the_first_brace_decides_where_the_others_go():
    check(
        "if(a){b;}\nelse\nif(c)\n{d;}",
        "if (a) {\n    b;\n} else if (c) {\n    d;\n}\n",
    )
    check(
        "if(a)\n{b;}else{d;}",
        "if (a)\n{\n    b;\n}\nelse\n{\n    d;\n}\n",
    )


def test_an_else_lines_up_with_the_if_that_it_belongs_to():
    check(
        "{if(a)if(b)write 1;else\nwrite 2;while(a);}",
        """
        {
            if (a)
                if (b) write 1;
                else
                    write 2;
            while (a);
        }
        """,
        "test",
    )


def test_breaks_inside_a_statement_stay():
    check(
        "if (a &&\nb) {\nNum c = {\n1,\n\n2\n};\n}",
        """
        if (a &&
                b) {
            Num c = {
                1,
                2
            };
        }
        """,
    )


def test_one_empty_line_stays_between_statements():
    check(" \n\na;  \n \n\nif (a) {\n\nb;\n\n}\n\n\n", "a;\n\nif (a) {\n    b;\n}\n")


def test_comments_stay_on_their_lines():
    check(
        """
           // top  \t

        int main()// head
        {/* open */ a:=/* in */1/* end */;   // beside
        /* before */b;


              /* two
           lines */
        if (a) { b; } // then
        else { c; /* last */ }
        // inside
        }// done
        """,
        """
        // top

        int main() // head
        { /* open */
            a := /* in */ 1 /* end */; // beside
            /* before */ b;

            /* two
           lines */
            if (a) {
                b;
            } // then
            else {
                c; /* last */
            }
            // inside
        } // done
        """,
        "func",
    )


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_new_lines_end_like_the_first(end):
    check(f"a; {end}{end}{end}b;c;", f"a;{end}{end}b;{end}c;{end}")


@pytest.mark.parametrize("language", ["mez", "stack"])
def test_mixed_line_ends_a_byte_order_mark_and_ctrl_z_stay(language):
    a, indent = ("a;", "") if language == "mez" else ("Add", " " * 8)
    before = f"\ufeff {a} \r\n {a}\n {a}\r {a}\x1a"
    check(before, f"\ufeff{indent}{a}\r\n{indent}{a}\n{indent}{a}\r{indent}{a}\r\n\x1a", language)


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_file_without_words_stays_without(language):
    for before, after in [("", ""), (" \n\n", ""), ("\ufeff", "\ufeff"), ("\x1a", "\x1a")]:
        assert formatted(before, language) == after


def test_indentation():
    check("{{a;}}", "{\n  {\n    a;\n  }\n}\n", size=2)
    check("{{a;}}", "{\n\t{\n\t\ta;\n\t}\n}\n", uses_tabs=True)
    check("L: Add ; c\nOut", "L:\t\tAdd\t\t\t\t; c\n\t\tOut\n", "stack", uses_tabs=True)


def test_edits_are_small():
    edits = format_document(Document("a = 1;\n  b=2;\nc = 3;\n", LANGUAGES["mez"]))
    assert [*edits] == [Edit(Span(7, 9), ""), Edit.insert(10, " "), Edit.insert(11, " ")]


def test_a_label_stays_beside_its_instruction_as_virtmach_needs():
    check(
        "READ\tx   a note  \n  Longname:COPY x   y\n\n\nL :STOP\n   x  -1\ny 0",
        """
                READ x          a note
        Longname: COPY x y

        L:      STOP
        x       -1
        y       0
        """,
        "acc",
    )


def test_stack_labels_and_comment_lines():
    check(
        "; top\n  LABEL   0\n ; among\nLOAD 1;beside\n" + " " * 30 + "; more\nJMP  0",
        """
        ; top
        LABEL 0
                ; among
                LOAD 1          ;beside
                                ; more
                JMP 0
        """,
        "stack",
    )


def test_frame_declarations():
    check(
        " global  int a [ 3 ]\nfunction int f ( int b,int c );note\nlocal int d=1\nReturn",
        """
        global int a[3]
        function int f(int b, int c)  ;note
                local int d = 1
                Return
        """,
        "frame",
    )


def test_what_mez_build_prints_is_formatted():
    sources = [p for p in PROGRAMS if p.is_correct and not p.language.is_assembly and not p.options]
    assert sources
    for program in sources:
        listing = emit(Document(program.text, program.language), "asm", program.path.name)
        assert formatted(listing, program.language.machine) == listing


def test_the_examples_are_formatted():
    examples = [p for p in PROGRAMS if "examples" in p.path.parts and p.is_correct]
    assert examples
    assert [p.path for p in examples if formatted(p.text, p.language.name) != p.text] == []


@pytest.mark.parametrize(
    ("language", "text", "message"),
    [
        ("mez", "a=1;\nb=2\nc;", 'line 2 has a syntax error: missing ";" after "2"'),
        ("acc", "LOAD  1\nSTOOP\n", 'line 2 has a syntax error: "STOOP" is not an instruction'),
    ],
)
def test_broken_code_is_refused(language, text, message):
    with pytest.raises(BrokenCode) as refusal:
        format_document(Document(text, LANGUAGES[language]))
    assert str(refusal.value) == message


def check_range(marked, after, language="mez"):
    document, _, spans, _ = fixture(marked, language)
    edits = format_range(document, Span(spans[0].start, spans[-1].end))
    assert apply_edits(document.text, edits) == after


def test_a_range_is_formatted_in_whole_lines():
    check_range(
        """
        if(a){
        b=1 ;
        c=2 ;d;
         ^
        e=3 ;
        }""",
        "if(a){\nb=1 ;\n    c = 2;\n    d;\ne=3 ;\n}",
    )
    check_range("In\nOut  ;c\n^\nStop", "In\n        Out             ;c\nStop", "stack")


def test_a_range_that_ends_at_the_start_of_a_line_leaves_that_line():
    document = Document("a=1;\nb=2;\n", LANGUAGES["mez"])
    assert apply_edits(document.text, format_range(document, Span(0, 5))) == "a = 1;\nb=2;\n"


def test_flat_chains_and_deep_nesting():
    check("a=" + "+".join("1" * 10_000) + ";", "a = " + " + ".join("1" * 10_000) + ";\n")
    check("else ".join(["if(a){}"] * 1000), " else ".join(["if (a) {\n}"] * 1000) + "\n")
    deep = "{" * 200 + "(" * 200 + "a" + ")" * 200 + ";" + "}" * 200
    assert f"\n{' ' * 200}(((" in formatted(deep, size=1)


def test_an_unfinished_line_is_not_joined_to_the_next():
    with pytest.raises(BrokenCode, match="line 3"):
        formatted("{\nint a; int b;\na =\nb = 1;\n}", "test")


@pytest.mark.parametrize("text", ["int t();}", "int t()\n;\n    }", "int t()\n;\n\n}"])
def test_a_text_is_refused_if_its_new_layout_would_be(text):
    with pytest.raises(BrokenCode):
        formatted(text, "func")
