SOURCE = "{\n    write 11;\n    write 22;\n}\n"


def show(vim, name="view.msct", text=SOURCE, emit="asm"):
    source = vim.open(name, text)
    vim.keys(f":MezAssembly {emit}<CR>")
    vim.waits_for(lambda: vim.buffer_named(f"{name}.{emit}") is not None, True)
    return source, vim.buffer_named(f"{name}.{emit}")


def words(buffer):
    return " ".join(" ".join(buffer[:]).split())


def highlighted(vim, buffer):
    namespace = vim.nvim.api.create_namespace("mez.assembly")
    marks = buffer.api.get_extmarks(namespace, 0, -1, {"details": True})
    rows = {row for _, first, _, more in marks for row in range(first, more["end_row"] + 1)}
    return [buffer[row].strip() for row in sorted(rows)]


def test_the_cursor_on_either_side_highlights_the_other(vim):
    source, listing = show(vim)
    assert listing.options["filetype"] == "mez-stack"
    vim.keys("3G")
    vim.waits_for(lambda: highlighted(vim, listing), ["Loadi 22", "Out"])
    vim.keys("<C-w>lgg")
    vim.waits_for(lambda: highlighted(vim, source), ["write 11;"])


def test_an_instruction_has_a_hover(vim):
    _, listing = show(vim)
    vim.keys("3G")
    vim.waits_for(lambda: highlighted(vim, listing), ["Loadi 22", "Out"])
    vim.keys("<C-w>lK")
    vim.sees(vim.popup, "Loadi")


def test_it_follows_edits_and_keeps_the_last_good_listing(vim):
    _, listing = show(vim)
    window = vim.nvim.windows[1]
    vim.keys("2G0f1r3")
    vim.sees(lambda: words(listing), "Loadi 31")
    vim.keys("r(")
    vim.sees(lambda: window.options["winbar"], "Last good listing")
    assert "Loadi 31" in words(listing)
    assert highlighted(vim, listing) == []
    vim.keys("r4")
    vim.sees(lambda: words(listing), "Loadi 41")
    assert window.options["winbar"] == ""


def test_mez_can_show_its_c_instead(vim):
    show(vim, "both.mez", "print(1);\n")
    _, listing = show(vim, "both.mez", "print(1);\n", "c")
    assert listing.options["filetype"] == "c"
    assert "int main(" in words(listing)
    assert len(vim.nvim.windows) == 2


def test_closing_it_removes_the_highlights(vim):
    source, _ = show(vim)
    vim.keys("2G")
    vim.waits_for(lambda: highlighted(vim, source), ["write 11;"])
    vim.command("only")
    assert highlighted(vim, source) == []


def test_a_program_that_never_compiled_says_so(vim):
    vim.open("broken.mez", "print(;\n")
    vim.keys(":MezAssembly<CR>")
    vim.sees(vim.messages, "mend the program's errors first")


def test_an_unknown_argument_is_explained(vim):
    vim.open("view.msct", SOURCE)
    vim.keys(":MezAssembly java<CR>")
    vim.sees(vim.messages, ":MezAssembly c for the C")


def test_tokens_and_tree_show_a_broken_program_and_mark_exactly(vim):
    source = vim.open("dump.mez", 'print("é", 11 + 22\n')
    namespace = vim.nvim.api.create_namespace("mez.assembly")

    def marked():
        marks = source.api.get_extmarks(namespace, 0, -1, {"details": True})
        return [source[0].encode()[start : more["end_col"]].decode() for _, _, start, more in marks]

    for command, form in (("MezTokens", "tokens"), ("MezTree", "tree")):
        vim.keys(f":{command}<CR>")
        vim.waits_for(lambda form=form: vim.buffer_named(f".{form}") is not None, True)
        vim.keys("$")
        vim.waits_for(marked, ["22"])
        assert highlighted(vim, vim.buffer_named(f".{form}"))[0].endswith(" 22")
    vim.keys("<C-w>l3k")
    vim.waits_for(marked, ["11 + 22"])
