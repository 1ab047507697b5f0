import asyncio

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams, JsonRpcRequestCancelled

from tests.lsp.support import taken

DOUBLE = "Num n;\nscan(Num, n);\nprint(n * 2);\n"
ENDLESS = 'print("started");\nfor (;;) {}\n'
FLOOD = f'for (;;) {{ print("{"flood" * 20}"); }}'


async def test_mend_a_program_and_run_it_with_input(bare_editor):
    file = await bare_editor.open(DOUBLE.replace("n * 2", "m * 2"), uri="untitled:double")
    answer = await file.run(stdin="21\n")
    assert (answer["status"], answer["stdout"]) == ("compile-error", "")
    assert answer["error"]["range"]["start"] == {"line": 2, "character": 6}

    await file.replace("m * 2", "n * 2")
    assert await file.run(stdin="21\n", timeout=None) == {"status": "ok", "stdout": "42\n"}
    assert bare_editor.messages[-1] == types.ShowMessageParams(types.MessageType.Info, "42")
    assert "input ended" in (await file.run(stdin=None))["error"]["message"]
    assert bare_editor.messages[-1].message.startswith("error on line 2: ")


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("mez-test", "{ int a; read a; write a + 1; }"),
        ("mez-void", "void var a : 0 scan a ; print a + 1 ; return"),
        ("mez-func", "int main() { int a; read a; print a + 1; return 0; }"),
        ("mez-acc", "READ A\nLOAD A\nADD 1\nSTORE A\nWRITE A\nSTOP\nA 0\n"),
    ],
)
async def test_other_languages_run(editor, language, text):
    file = await editor.open(text, language)
    assert await file.run(stdin="4") == {"status": "ok", "stdout": "5\n"}


async def test_output_streams_and_input_is_asked_for(editor):
    file = await editor.open('print("ñ😀");\n' + DOUBLE + "scan(Num, n);")
    answer = file.run()
    assert await taken(editor.output[file.uri]) == ("stdout", "ñ😀\n")
    assert await taken(editor.output[file.uri]) == ("stderr", "enter a number: ")
    (await taken(editor.questions[file.uri])).set_result({"text": "4\n"})
    assert await taken(editor.output[file.uri]) == ("stdout", "8\n")
    (await taken(editor.questions[file.uri])).set_result(None)
    answer = await answer
    assert (answer["status"], answer["stdout"]) == ("runtime-error", "ñ😀\n8\n")
    assert not editor.messages


async def test_a_run_time_error_shows_until_the_next_edit(editor):
    file = await editor.open("Num zero = 0 ^ 1;\nprint(1);\nprint(1 / zero);")
    answer = await file.run()
    assert (answer["status"], answer["stdout"]) == ("runtime-error", "1\n")
    assert answer["error"]["range"]["start"]["line"] == 2
    await file.next_diagnostics()
    assert file.codes == ["division-by-zero"]
    file.save()
    assert await file.next_diagnostics()
    assert not await file.replace("print(1)", "print(2)")


async def test_an_error_in_a_text_since_edited_is_not_marked(editor):
    file = await editor.open(DOUBLE)
    answer = file.run()
    question = await taken(editor.questions[file.uri])
    await file.replace("Num", "\n\nNum")
    question.set_result(None)
    assert (await answer)["error"]["range"]["start"]["line"] == 1
    assert editor.published[file.uri].empty()


async def test_a_bad_number_is_asked_for_again_only_if_it_was_typed(editor):
    file = await editor.open(DOUBLE)
    answer = file.run()
    for line in ("many\n", "21\n"):
        (await taken(editor.questions[file.uri])).set_result({"text": line})
    assert await answer == {"status": "ok", "stdout": "42\n"}
    shown = [editor.output[file.uri].get_nowait() for _ in range(editor.output[file.uri].qsize())]
    assert '"many"' in "".join(text for stream, text in shown if stream == "stderr")

    error = (await file.run(stdin="many\n21\n"))["error"]
    assert error["code"] == "input-not-a-number" and error["help"]


async def test_the_overflow_warning_is_shown(editor):
    file = await editor.open("void var a : 30000\nprint a + a ; return", "mez-void")
    assert (await file.run())["status"] == "ok"
    stream, text = await taken(editor.output[file.uri])
    assert stream == "stderr" and text.startswith("warning on line 2: ")
    await file.next_diagnostics()
    assert file.codes == ["integer-overflow"]


@pytest.mark.parametrize("text", [ENDLESS, FLOOD], ids=["endless", "flood"])
async def test_the_server_answers_during_a_run_and_stops_it(editor, text):
    file = await editor.open(text)
    answer = file.run()
    await taken(editor.output[file.uri])
    assert (await editor.open("print(x);")).codes == ["undeclared-variable"]
    await editor.command("mez.stop", {"uri": "untitled:another"})
    await editor.command("mez.stop")
    answer = await answer
    assert answer["status"] == "stopped" and answer["stdout"] and "error" not in answer


async def test_stopping_withdraws_the_question(editor):
    file = await editor.open(DOUBLE)
    answer = file.run()
    question = await taken(editor.questions[file.uri])
    await editor.command("mez.stop", {"uri": file.uri})
    assert (await answer)["status"] == "stopped"
    await editor.command("mez.stop")
    assert question.cancelled()


async def test_a_new_run_stops_the_old_one_of_its_document_only(editor):
    file, other = await editor.open(DOUBLE), await editor.open(DOUBLE)
    old, others = file.run(), other.run()
    await taken(editor.questions[file.uri])
    assert (await file.run(stdin="1"))["stdout"] == "2\n"
    assert (await old)["status"] == "stopped"
    (await taken(editor.questions[other.uri])).set_result({"text": "2\n"})
    assert (await others)["stdout"] == "4\n"


async def test_cancelling_is_answered(editor):
    file = await editor.open(ENDLESS)
    params = types.ExecuteCommandParams("mez.run", [{"uri": file.uri}])
    answer = editor.protocol.send_request(types.WORKSPACE_EXECUTE_COMMAND, params, msg_id="run")
    await taken(editor.output[file.uri])
    editor.protocol.notify(types.CANCEL_REQUEST, types.CancelParams("run"))
    with pytest.raises(JsonRpcRequestCancelled):
        await asyncio.wrap_future(answer)


async def test_the_time_limit_keeps_the_output_and_names_the_line(bare_editor):
    answer = await (await bare_editor.open(ENDLESS)).run(timeout=0.2)
    assert (answer["status"], answer["stdout"]) == ("timeout", "started\n")
    assert answer["error"]["range"]["start"]["line"] == 1


async def test_output_that_only_the_answer_can_hold_has_a_limit(bare_editor):
    answer = await (await bare_editor.open(FLOOD)).run()
    assert (answer["status"], len(answer["stdout"])) == ("runtime-error", 1 << 20)
    assert "1 MiB" in answer["error"]["message"]
    assert len(bare_editor.messages[-1].message) < 3000


@pytest.mark.parametrize(
    "wrong",
    [{"uri": None}, {"uri": "untitled:closed"}, {"stdin": 3}, {"timeout": "1"}, {"timeout": -1}],
)
async def test_wrong_arguments_are_named(editor, wrong):
    file = await editor.open("")
    with pytest.raises(JsonRpcInvalidParams, match=next(iter(wrong))):
        await file.run(**wrong)
