from mez.diagnostics.catalogue import entries


async def test_every_code_has_a_page_with_its_examples(editor):
    index = await editor.ask("mez/explain", {})
    for code, entry in entries().items():
        page = await editor.ask("mez/explain", {"code": code})
        assert page.title == entry.title
        assert entry.wrong.strip("\n") in page.markdown and entry.right.strip("\n") in page.markdown
        assert f"- `{code}`: " in index.markdown


async def test_an_unknown_code_has_none(editor):
    assert await editor.ask("mez/explain", {"code": "no-such-code"}) is None
