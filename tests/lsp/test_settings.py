from tests.lsp.wire import Wire, change

URI = "untitled:1"


def when(value):
    return {"diagnostics": {"when": value}}


def published(wire, *messages):
    """The codes in each publication that `messages` bring about."""
    wire.send(*messages)
    barrier = wire.request("mez/detectLanguage", {"text": ""})
    *before, _ = wire.until(lambda each: each.get("id") == barrier)
    return [[each["code"] for each in message["params"]["diagnostics"]] for message in before]


def test_checking_on_save_only():
    save = {"method": "textDocument/didSave", "params": {"textDocument": {"uri": URI}}}
    with Wire() as wire:
        wire.initialize(
            {"experimental": {"mezRun": True}}, initializationOptions={"mez": when("save")}
        )
        wire.open(URI, "print(1);")
        assert published(wire) == [[]]
        assert published(wire, change(URI, 2, (0, 6), (0, 7), "x")) == []
        assert published(wire, save) == [["undeclared-variable"]]

        wire.send(change(URI, 3, (0, 0), (1, 0), "Num a = 0 ^ 1; print(1 / a);"))
        wire.call("workspace/executeCommand", {"command": "mez.run", "arguments": [{"uri": URI}]})
        # The run-time error goes with the next edit, and the new mistake waits for a save.
        assert published(wire, change(URI, 4, (1, 0), (1, 0), "print(x);")) == [[]]

        params = {"settings": {"mez": when("change")}}
        setting = {"method": "workspace/didChangeConfiguration", "params": params}
        assert published(wire, setting) == [["undeclared-variable"]]


def test_settings_are_asked_for_at_the_start_and_after_a_change():
    def reply(section):
        [question] = wire.until(lambda each: each.get("method") == "workspace/configuration")
        assert question["params"] == {"items": [{"section": "mez"}]}
        wire.send({"id": question["id"], "result": [section]})

    with Wire() as wire:
        wire.initialize({"workspace": {"configuration": True}})
        reply(when("save"))
        wire.open(URI, "print(1);")
        assert published(wire, change(URI, 2, (0, 0), (0, 0), ";")) == [[]]

        for section, expected in ((None, []), (when("never"), []), (when("change"), [[]])):
            wire.notify("workspace/didChangeConfiguration", {"settings": None})
            reply(section)
            assert published(wire) == expected
