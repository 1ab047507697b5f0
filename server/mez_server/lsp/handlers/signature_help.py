"""What belongs in the call, statement or instruction that is being typed."""

from lsprotocol import types

from mez.ide.signature_help import Signature, signature_help
from mez.text.lines import Lines
from mez_server.lsp.positions import Positions
from mez_server.lsp.server import server

_OPTIONS = types.SignatureHelpOptions(["(", ","], retrigger_characters=[";", ")"])
_OFFSETS = (
    "text_document.signature_help.signature_information.parameter_information.label_offset_support"
)


@server.feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, _OPTIONS)
def on_signature_help(params: types.SignatureHelpParams) -> types.SignatureHelp | None:
    buffer, offset = server.cursor(params)
    found = signature_help(buffer.document, offset)
    if found is None:
        return None
    signatures = [*map(_converted, found.signatures)]
    return types.SignatureHelp(signatures, found.active_signature, found.active_parameter)


def _converted(signature: Signature) -> types.SignatureInformation:
    positions = Positions(Lines(signature.label), server.encoding)
    parameters = [
        types.ParameterInformation(
            (positions.position(span.start).character, positions.position(span.end).character)
            if server.client_has(_OFFSETS)
            else span.of(signature.label)
        )
        for span in signature.parameters
    ]
    return types.SignatureInformation(signature.label, signature.explanation or None, parameters)
