from random import Random

import pytest
from lsprotocol import types

from tests.lsp.support import partial, range_of

KINDS = ("variable", "parameter", "function", "label", "keyword", "type", "number", "string")


def decoded(data):
    line = column = 0
    for down, right, length, kind, modifiers in zip(*[iter(data)] * 5, strict=True):
        line, column = line + down, right if down else column + right
        yield line, column, length, KINDS[kind], modifiers


async def test_a_client_with_a_grammar_gets_only_the_names(editor, bare_editor):
    text = 'Num a;\r\rprint("😀", a);'
    names = [(0, 4, 1, "variable", 1), (2, 12, 1, "variable", 0)]
    others = [(0, 0, 3, "type", 0), (2, 0, 5, "keyword", 0), (2, 6, 4, "string", 0)]
    for client, expected in (editor, names), (bare_editor, sorted(names + others)):
        tokens = await (await client.open(text)).ask(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL)
        assert [*decoded(tokens.data)] == expected


async def test_a_range_gets_its_lines(editor):
    file = await editor.open("Num a;\nprint(a);\n\na = 1;\nprint(a);")
    tokens = await file.ask(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, range=range_of(2, 0, 3, 6))
    assert [*decoded(tokens.data)] == [(3, 0, 1, "variable", 2)]


async def test_a_delta_is_small_and_an_unknown_base_gets_everything(editor):
    async def since(result_id):
        method = types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA
        return await file.ask(method, previous_result_id=result_id)

    file = await editor.open("Num a;\n" + "print(a);\n" * 50 + "print(1);\n" + "print(a);\n" * 50)
    first = await since("unknown")
    assert len(first.data) == 5 * 101
    await file.replace("print(1)", "print(a, a)")
    second = await since(first.result_id)
    assert len(second.edits[0].data) <= 5 * 3
    assert not (await since(second.result_id)).edits


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("mez", 'Num a;\n\nif (a) {\n  Str b = "😀";\n  print(a, b);\n}\n\n\na = 1;\n'),
        ("mez-acc", "a: LOAD b\n\nBRPOS a\nSTOP\nb 0\n"),
    ],
)
async def test_deltas_add_up_to_the_tokens_from_scratch(editor, bare_editor, language, text):
    random = Random(0)
    pieces = ("", "", "\n", "\r", "a", " b", "Num b;", "~<", ">~", '"', "{", "}", "\nprint(a);\n")
    for client in editor, bare_editor:
        file = await client.open(text * 2, language)
        known = await file.ask(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL)
        data = list(known.data)
        for _ in range(60):
            line, column = random.randrange(14), random.randrange(8)
            end = line + (random.random() < 0.2), column + random.randrange(2)
            file.send(partial(line, column, *end, random.choice(pieces)))
            await file.next_diagnostics()
            known = await file.ask(
                types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA, previous_result_id=known.result_id
            )
            for edit in known.edits:
                data[edit.start : edit.start + edit.delete_count] = edit.data
            everything = range_of(0, 0, 999, 0)
            fresh = await file.ask(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, range=everything)
            assert data == list(fresh.data)
