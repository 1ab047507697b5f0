import pytest

from mez.languages import LANGUAGES
from tests.editors.neovim import ROOT

GROUPS = "map(range(1, strlen(getline(1))), 'synIDattr(synID(1, v:val, 1), \"name\")')"
SOURCE_EXAMPLES = [
    path
    for language in LANGUAGES.values()
    if not language.is_assembly
    for path in sorted((ROOT / "examples" / language.name).iterdir())
]


@pytest.fixture(autouse=True)
def without_the_server(vim):
    vim.lua("vim.lsp.enable('mez', false)")


@pytest.mark.parametrize("language", LANGUAGES.values(), ids=LANGUAGES)
def test_extensions_give_the_file_type_in_any_case(vim, language):
    for extension in language.extensions:
        for name in (f"a{extension}", f"B{extension.upper()}"):
            found = vim.lua("return (vim.filetype.match({ filename = ... }))", name)
            assert found == language.editor_id


@pytest.mark.parametrize("name", ["a.txt", "a.t", "a.asm"])
def test_shared_extensions_are_left_alone(vim, name):
    assert not vim.open(name, "").options["filetype"].startswith("mez")


@pytest.mark.parametrize(
    ("name", "line", "groups"),
    [
        ("a.mez", 'Num n = true; print("if\\n")', "Type Constant Keyword String Escape"),
        ("a.mez", "iffy = 7 // 2 ~< if >~ else", "Number Comment Keyword"),
        ("a.msct", "int x1; /* int */ write 2;", "Type Comment Keyword Number"),
        ("a.void", "var x : 5 & var", "Type Number Comment"),
        ("a.fnc", "float x := 1.5; // int", "Type Number Comment"),
        ("a.stackasm", "LOADI 3 ; Add", "Instruction Number Comment"),
        ("a.accasm", "L1: load add", "Label Instruction"),
        ("a.frameasm", "global int Push", "Keyword Type"),
    ],
)
def test_highlighting(vim, name, line, groups):
    vim.open(name, line)
    seen = dict.fromkeys(group.removeprefix("mez") for group in vim.nvim.eval(GROUPS) if group)
    assert " ".join(seen) == groups


@pytest.mark.parametrize(
    ("name", "commented"),
    [("a.mez", "~< x >~"), ("a.msct", "/* x */"), ("a.void", "& x"), ("a.accasm", "; x")],
)
def test_gcc_comments_out_a_line(vim, name, commented):
    buffer = vim.open(name, "x")
    vim.command("normal gcc")
    assert buffer[:] == [commented]


@pytest.mark.parametrize("example", SOURCE_EXAMPLES, ids=lambda path: path.name)
def test_indenting_restores_an_example(vim, example):
    lines = example.read_text(encoding="utf-8").splitlines()
    buffer = vim.open(example.name, "\n".join(line.lstrip() for line in lines))
    vim.command("normal gg=G")
    assert buffer[:] == lines
