"""Whatever the user typed, a Markdown renderer shows just that."""

from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from mez_server.lsp.markup import escaped, fenced

MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])
PIECES = [
    *"\\`*_[]()<>&#!-+=~|:;./ \t\na1ñ",
    "```",
    "<b>",
    "<=a@b.c>",
    "&lt;",
    "[a](b)",
    "1. ",
    "    ",
    "---",
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=8).map("".join)


@settings(max_examples=500)
@given(TEXTS)
def test_prose_stays_text(text):
    shown = []
    for block in MARKDOWN.parse(escaped(text)):
        assert block.type in ("paragraph_open", "inline", "paragraph_close")
        for part in block.children or ():
            assert part.type in ("text", "hardbreak")
            shown += part.content.split()
    assert shown == text.split()


@given(TEXTS.filter(bool))
def test_code_stays_in_its_fence(code):
    [block] = MARKDOWN.parse(fenced(code, "mez"))
    assert (block.type, block.content) == ("fence", f"{code}\n")


def test_ordinary_prose_has_no_backslashes():
    prose = "Gives 1 if a < b && max_size * 2 >= 3.5 (or so), else -1."
    assert escaped(prose) == prose
