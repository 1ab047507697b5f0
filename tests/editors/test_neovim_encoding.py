import pytest

PROGRAM = '~< 计算阶乘 >~\nprint("结果");\n'


def edit(vim, name, data, how=""):
    path = vim.folder / name
    path.write_bytes(data)
    vim.command(f"edit {how} {name}")
    return path, vim.nvim.current.buffer


@pytest.mark.parametrize(
    ("text", "encoding"),
    [(PROGRAM, "gbk"), (PROGRAM, "utf-16-le"), ("~< “año” >~\n", "windows-1252")],
)
def test_a_file_is_read_and_saved_in_its_own_encoding(vim, text, encoding):
    usual = vim.nvim.options["fileencodings"]
    path, buffer = edit(vim, "old.mez", text.encode(encoding))
    assert buffer[:] == text.splitlines()
    assert vim.nvim.options["fileencodings"] == usual
    buffer.append("print(2);")
    vim.command("write")
    assert path.read_bytes() == f"{text}print(2);\n".encode(encoding)


def test_a_wrong_choice_is_respected_and_warned_of(vim):
    _, buffer = edit(vim, "old.mez", PROGRAM.encode("gbk"), "++enc=latin1")
    vim.sees(vim.messages, ":e ++enc=gbk")
    vim.command("edit ++enc=gbk")
    assert buffer[:] == PROGRAM.splitlines()
    vim.waits_for(lambda: vim.lua("return vim.diagnostic.get(0)"), [])


@pytest.mark.parametrize("how", ["", "++enc=latin1"])
def test_saving_never_drops_a_character(vim, how):
    path, buffer = edit(vim, "old.mez", PROGRAM.encode("gbk"), how)
    buffer.append('print("😀");')
    with pytest.raises(Exception, match=r"not saved.*:set fenc=utf-8"):
        vim.command("write")
    assert path.read_bytes() == PROGRAM.encode("gbk")
    vim.command("set fenc=utf-8 | write")
    assert path.read_text("utf-8").splitlines() == buffer[:]


def test_a_text_file_is_read_again_once_it_is_called_a_program(vim):
    _, buffer = edit(vim, "old.txt", f"{PROGRAM}print(x);\n".encode("gbk"))
    vim.keys(":set filetype=mez<CR>")
    vim.waits_for(lambda: buffer[:2], PROGRAM.splitlines())
    codes = "return vim.tbl_map(function(d) return d.code or '' end, vim.diagnostic.get(0))"
    vim.waits_for(lambda: vim.lua(codes), ["undeclared-variable"])
    assert (buffer.options["filetype"], buffer.options["fileencoding"]) == ("mez", "cp936")
