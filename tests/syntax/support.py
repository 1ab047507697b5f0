"""Texts and edits for property tests of the front end."""

from hypothesis import strategies as st

from mez.document import Document
from mez.languages import LANGUAGES
from mez.syntax.lexing.tokens import Token
from mez.text.span import Edit, Span
from tests.programs.support import PROGRAMS
from tests.syntax.courses import COURSE_PROGRAMS, COURSES

SOURCE_LANGUAGES = [name for name, language in LANGUAGES.items() if not language.is_assembly]
EVERY_LANGUAGE = {**LANGUAGES, **COURSES}

_WORDS = """
    if else for while do break print scan read write return void var cond iter
    int float Num Str unsigned true null elif and printf end esle main a b n i total
    { } { } ( ) ( ) [ ] ; ; ; , : = := == < > + - * / % ^ ! && ++ += // /* */ ~< >~ & #
    BEGIN END new let If then or again till here go is $n ~ .le. open shut Var put Iff loop
    1 0 2.5 " ' "x" \\ @ ； “ 😀 2x .
"""
PIECES = [
    *_WORDS.split(),
    *[" ", " ", "\n", "\n", "\n    ", "\n\n", "\r\n", "\r", "\t", "\u00a0"],
    *["int a;", "Num a = 1;", "var a : 1 ", "a = 1;", "if (a) {", "int f(int a) {", "return a;"],
]
pieces = st.sampled_from(PIECES)
soup = st.lists(pieces, max_size=60).map(" ".join) | st.lists(pieces, max_size=30).map("".join)


def programs_in(language):
    if language in COURSES:
        return [COURSE_PROGRAMS[language]]
    return [p.text for p in PROGRAMS if p.language.name == language and len(p.text) < 3000]


def open_document(text, language):
    return Document(text, EVERY_LANGUAGE[language])


def random_edit(random, text):
    start = random.randint(0, len(text))
    end = min(len(text), start + random.choice([0, 0, 0, 1, 1, 2, 5, 30]))
    if random.random() < 0.2:
        source = random.randint(0, len(text))
        return Edit(Span(start, end), text[source : source + random.randint(0, 60)])
    return Edit(
        Span(start, end),
        random.choice(["", "", random.choice(PIECES) + " ", *random.sample(PIECES, 3)]),
    )


def shape(element):
    if isinstance(element, Token):
        return element.kind, element.lead, element.text, element.faults, element.skipped
    return element.kind, element.width, element.faulty, [shape(c) for c in element.children]


def assert_as_from_scratch(document):
    edited = document.analysis
    fresh = document.language.analyse(document.text)
    assert edited.source.stream.tokens == fresh.source.stream.tokens
    assert shape(edited.source.root) == shape(fresh.source.root)
    assert edited.diagnostics() == fresh.diagnostics()
    assert names_in(edited) == names_in(fresh)


def names_in(analysis):
    found = analysis.occurrences_in(Span(0, len(analysis.source.text)))
    return [(o.name, o.span, o.role, o.symbol and o.symbol.span) for o in found]


def assert_sound(document):
    """The tree holds the whole text, and all that the diagnostics say lies within it."""
    text, root = document.text, document.analysis.source.root
    assert root.lead + root.text == text
    diagnostics = document.diagnostics()
    for diagnostic in diagnostics:
        spans = [diagnostic.span, *(related.span for related in diagnostic.related)]
        spans += [edit.span for fix in diagnostic.fixes for edit in fix.edits]
        assert all(0 <= start <= end <= len(text) for start, end in spans), diagnostic
        assert diagnostic.help, diagnostic
    if not any(diagnostic.is_error for diagnostic in diagnostics):
        assert document.analysis.program()
