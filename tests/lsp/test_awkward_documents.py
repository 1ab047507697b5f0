import pytest
from lsprotocol.types import LSPErrorCodes

from tests.lsp.requests import every_request
from tests.lsp.wire import EDITOR, Wire

DOCUMENTS = {
    "empty": ("mez", ""),
    "only marks": ("mez-void", "\ufeff\x1a"),
    "as DOS saved it": ("mez-test", "\ufeff{ int a;\r\n\tread a;\rwrite a; }\x1a"),
    "a listing as DOS saved it": ("mez-acc", "\ufeffa: READ b\rBR a\r\nb 0\r\x1a"),
    "half an emoji": ("mez", 'Str a = "\ud83d";\nprint(a, \udc80);'),
    "binary": ("mez-func", "".join(map(chr, range(256)))),
    "a long sum": ("mez", "Num a = 1;\nprint(a" + " + a" * 10_000 + ");"),
    "a long chain": ("mez", "Num a = 1;\nif (a) {}" + " else if (a) {}" * 1000),
    "deep blocks": ("mez", "Num a = 1;\n" + "if (a) {\n" * 190 + "}" * 190),
    "too deep": ("mez-func", "int main() {\nprint " + "(" * 5000),
}


@pytest.fixture(scope="module")
def wire():
    with Wire() as wire:
        wire.initialize(EDITOR)
        yield wire


@pytest.mark.parametrize("name", DOCUMENTS)
def test_no_request_meets_a_fault(wire, name):
    language, text = DOCUMENTS[name]
    wire.open("untitled:1", text, language)
    wire.diagnostics()
    for method, params in every_request("untitled:1", (1, 6), (999, 0)).items():
        error = wire.call(method, params).get("error")
        assert not error or error["code"] == LSPErrorCodes.RequestFailed, (method, error)
