async def test_only_a_clear_program_is_detected(editor):
    async def detected(text):
        return await editor.ask("mez/detectLanguage", {"text": text})

    assert (await detected("{\n int a;\n read a;\n write a;\n}")).languageId == "mez-test"
    assert await detected("Remember to buy milk and eggs.") is None
