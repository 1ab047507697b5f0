"""A function for each request. It returns the response's body, or raises `Refusal`."""

from collections.abc import Callable

from mez_server.dap.adapter import Adapter
from mez_server.dap.arguments import Arguments
from mez_server.dap.connection import Json
from mez_server.dap.handlers import breakpoints, disassembly, lifecycle, motion, stack, variables

HANDLERS: dict[str, Callable[[Adapter, Arguments], Json | None]] = {
    "initialize": lifecycle.initialize,
    "launch": lifecycle.launch,
    "configurationDone": lifecycle.configuration_done,
    "restart": lifecycle.restart,
    "terminate": lifecycle.terminate,
    "disconnect": lifecycle.disconnect,
    "setBreakpoints": breakpoints.set_breakpoints,
    "setFunctionBreakpoints": breakpoints.set_function_breakpoints,
    "setInstructionBreakpoints": breakpoints.set_instruction_breakpoints,
    "setDataBreakpoints": breakpoints.set_data_breakpoints,
    "setExceptionBreakpoints": breakpoints.set_exception_breakpoints,
    "dataBreakpointInfo": breakpoints.data_breakpoint_info,
    "breakpointLocations": breakpoints.breakpoint_locations,
    "continue": motion.continue_,
    "next": motion.next_,
    "stepIn": motion.step_in,
    "stepOut": motion.step_out,
    "stepBack": motion.step_back,
    "reverseContinue": motion.reverse_continue,
    "pause": motion.pause,
    "threads": stack.threads,
    "stackTrace": stack.stack_trace,
    "exceptionInfo": stack.exception_info,
    "scopes": variables.scopes,
    "variables": variables.variables,
    "evaluate": variables.evaluate,
    "setVariable": variables.set_variable,
    "setExpression": variables.set_expression,
    "disassemble": disassembly.disassemble,
    "mez/input": motion.input_,
}
