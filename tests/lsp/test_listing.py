import asyncio

import pytest
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from mez.document import Document
from mez.emit import emit
from mez.languages import LANGUAGES
from mez.machines.printing import spell
from mez.toolchain import build

PROGRAMS = {
    "mez": "Num a;\nif (a < 5) {\n  print(77);\n}\nprint(a);\n",
    "test": "{ int a;\nif (a < 5) {\n  write 77;\n}\nwrite a; }\n",
    "void": "void var a : 0\ncond [ a < 5 ] void\n  print 77 ;\nreturn ;\nprint a ; return\n",
    "func": "int main() { int a;\nif (a < 5) {\n  print 77;\n}\nreturn a; }\n",
}


async def listing(file, form="asm"):
    return await file.editor.ask("mez/listing", {"textDocument": {"uri": file.uri}, "emit": form})


@pytest.mark.parametrize(("name", "form"), [*((name, "asm") for name in PROGRAMS), ("mez", "c")])
async def test_it_is_what_mez_build_writes_with_the_lines_matched(editor, name, form):
    language = LANGUAGES[name]
    file = await editor.open(PROGRAMS[name], language.editor_id, f"file:///{form}/my%20{name}")
    found = await listing(file, form)
    assert found.text == emit(Document(file.text, language), form, f"my {name}")
    assert found.languageId == ("c" if form == "c" else LANGUAGES[language.machine].editor_id)
    assert not found.stale
    [link] = [each for each in found.map if each.sourceStart <= 2 <= each.sourceEnd]
    matched = found.text.split("\n")[link.listingStart : link.listingEnd + 1]
    assert (link.sourceStart, link.sourceEnd) == (2, 2)
    assert "77" in "".join(matched) and "5" not in "".join(matched).split()


async def test_the_last_good_listing_stays_while_the_source_is_broken(editor):
    file = await editor.open("print(x);")
    assert await listing(file) is None
    await file.replace("x", "77")
    await file.replace(");", "")
    stale = await listing(file)
    assert stale.stale and "77" in stale.text
    assert "77" in (await listing(file, "c")).text
    await file.replace("77", "88);")
    fresh = await listing(file)
    assert not fresh.stale and fresh.text == stale.text.replace("77", "88")


async def test_a_long_program_is_compiled_while_the_server_goes_on(editor):
    file = await editor.open("print(1);\n" * 1000)
    first = asyncio.create_task(listing(file))
    await asyncio.sleep(0)
    await editor.open("")
    await file.replace("1", "77")
    second = await listing(file)
    assert "77" not in (await first).text
    assert second.text == emit(Document(file.text, LANGUAGES["mez"]), "asm", "")


async def test_a_form_that_does_not_exist_is_refused(editor):
    file = await editor.open(PROGRAMS["test"], "mez-test")
    with pytest.raises(JsonRpcException, match="only MEZ compiles to C"):
        await listing(file, "c")
    with pytest.raises(JsonRpcInvalidParams):
        await listing(file, "flowchart")
    with pytest.raises(JsonRpcException, match="assembly already"):
        await listing(await editor.open("STOP\n", "mez-acc"))


@pytest.mark.parametrize("form", ["tokens", "tree"])
@pytest.mark.parametrize("text", ['print("😀", 77);\n', 'Num = = (\n  $ $;\nprint("😀", 77'])
async def test_tokens_and_tree_are_linked_exactly_even_in_broken_text(editor, form, text):
    found = await listing(await editor.open(text), form)
    assert found.text == emit(Document(text, LANGUAGES["mez"]), form, "")
    assert (found.languageId, found.stale) == ("plaintext", False)
    rows = found.text.split("\n")
    [link] = [each for each in found.map if rows[each.listingStart].endswith(" 77")]
    assert link.sourceStart == link.range.start.line == text.count("\n", 0, text.index("77"))
    assert (link.range.start.character, link.range.end.character) == (12, 14)


@pytest.mark.parametrize("name", PROGRAMS)
async def test_each_instruction_has_its_line(editor, name):
    document = Document(PROGRAMS[name], LANGUAGES[name])
    found = await listing(await editor.open(document.text, document.language.editor_id))
    rows = found.text.split("\n")
    for line, instruction in zip(found.instructions, build(document).instructions, strict=True):
        assert rows[line].endswith(spell(instruction))
