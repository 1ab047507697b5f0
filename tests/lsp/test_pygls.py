"""What we assume of pygls beyond its public names. After an upgrade, these say what has moved."""

import ast
import inspect
from pathlib import Path

import pytest
from pygls.lsp.server import LanguageServer

import mez_server
from mez_server.lsp import protocol

METHODS = {
    "_get_handler": "feature_name",
    "_handle_cancel_notification": "msg_id",
    "_handle_request": "msg_id method_name params",
    "_handle_response": "msg_id result error",
    "_send_handler_result": "future msg_id",
    "_serialize_message": "data",
}
ATTRIBUTES = {"_converter", "_request_futures", "_shutdown", "_workspace"}
THEIRS = LanguageServer("theirs", "1").protocol


def private_attributes(path):
    nodes = ast.walk(ast.parse(Path(path).read_text("utf-8")))
    return [each for each in nodes if isinstance(each, ast.Attribute) and each.attr[0] == "_"]


@pytest.mark.parametrize("name", [*METHODS, *sorted(ATTRIBUTES)])
def test_a_private_name_is_where_it_was(name):
    assert hasattr(THEIRS, name), f"pygls no longer has {name}; mend lsp/protocol.py"
    if name in METHODS:
        parameters = " ".join(inspect.signature(getattr(THEIRS, name)).parameters)
        assert parameters == METHODS[name], f"pygls has changed {name}; mend lsp/protocol.py"


def test_these_are_all_that_we_use():
    used = {each.attr for each in private_attributes(protocol.__file__)} | {
        *vars(protocol.Protocol)
    }
    theirs = {name for name in used & {*dir(THEIRS)} if name[0] == "_" and name[1] != "_"}
    assert theirs == {*METHODS, *ATTRIBUTES}


def test_no_other_file_uses_one():
    theirs = {name for name in {*dir(THEIRS), *dir(LanguageServer("", ""))} if name[1] != "_"}
    for path in Path(mez_server.__file__).parent.rglob("*.py"):
        for each in private_attributes(path):
            is_own = ast.unparse(each.value) == "self" and path.name != "server.py"
            assert is_own or each.attr not in theirs, f"{path}:{each.lineno} uses {each.attr}"
