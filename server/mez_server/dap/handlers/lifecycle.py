"""Starting and ending."""

from mez.debugger.refusal import Refusal
from mez_server.dap.adapter import THREAD, Adapter
from mez_server.dap.arguments import Arguments
from mez_server.dap.connection import Json
from mez_server.dap.handlers.breakpoints import ERROR_FILTER
from mez_server.dap.places import Places
from mez_server.dap.settings import Settings

CAPABILITIES = (
    "supportsBreakpointLocationsRequest",
    "supportsConditionalBreakpoints",
    "supportsConfigurationDoneRequest",
    "supportsDataBreakpoints",
    "supportsDelayedStackTraceLoading",
    "supportsDisassembleRequest",
    "supportsEvaluateForHovers",
    "supportsExceptionInfoRequest",
    "supportsFunctionBreakpoints",
    "supportsHitConditionalBreakpoints",
    "supportsInstructionBreakpoints",
    "supportsLogPoints",
    "supportsRestartRequest",
    "supportsSetExpression",
    "supportsSetVariable",
    "supportsStepBack",
    "supportsSteppingGranularity",
    "supportsTerminateRequest",
)


def initialize(adapter: Adapter, arguments: Arguments) -> Json:
    adapter.places = Places(
        int(arguments.get("linesStartAt1", True)),
        int(arguments.get("columnsStartAt1", True)),
        arguments.get("pathFormat", "path") == "uri",
    )
    adapter.can_invalidate = arguments.get("supportsInvalidatedEvent", False)
    adapter.connection.event("initialized")
    return {**dict.fromkeys(CAPABILITIES, True), "exceptionBreakpointFilters": [ERROR_FILTER]}


def launch(adapter: Adapter, arguments: Arguments) -> None:
    if adapter.is_launched:
        raise Refusal("a program is being debugged already")
    adapter.launch(Settings.of(arguments))


def configuration_done(adapter: Adapter, arguments: Arguments) -> None:
    adapter.is_configured = True
    adapter.start_when_ready()


def restart(adapter: Adapter, arguments: Arguments) -> None:
    latest = arguments.inner("arguments")
    if not latest and not hasattr(adapter, "settings"):
        raise Refusal("no program has been launched")
    settings = Settings.of(latest) if latest else adapter.settings
    try:
        adapter.launch(settings)
    except Refusal:
        adapter.terminate()
        raise
    if adapter.session.is_running:
        adapter.connection.event("continued", threadId=THREAD, allThreadsContinued=True)


def terminate(adapter: Adapter, arguments: Arguments) -> None:
    adapter.terminate()


def disconnect(adapter: Adapter, arguments: Arguments) -> None:
    if adapter.is_launched:
        adapter.terminate()
    adapter.is_disconnected = True
