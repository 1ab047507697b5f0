"""Has the host compile a program, and runs it. A run is repeatable, so it may start afresh.

Code in which no integer ever wraps is much the faster, since numbers then stay in known ranges.
So the first overflow ends the run, and code that wraps in silence repeats it from the start.

A JavaScript engine optimises code while it runs, but only for the next call, and `main` is called
once. So there the first moments of a run are a rehearsal.
"""

import ctypes
import math
from contextlib import closing
from functools import partial

from mez.host import host
from mez.host.interface import Needs, Refused
from mez.vm import faults, limits
from mez.vm.console import Console
from mez.vm.core import CoreProgram
from mez.vm.native import Unsuitable
from mez.vm.native.answers import Answers
from mez.vm.native.layout import Mailbox
from mez.vm.native.module import Module, translate
from mez.vm.native.thread import ProgramThread
from mez.vm.native.translator.unit import Overflow

DEEP_STACK = 240 << 20
"""Python allows a thread just under 256 MiB on Windows. Only what is used takes memory."""
SHALLOW_STACK = 8 << 20

REHEARSAL_SECONDS = 0.05
"""Beside as long again as compiling took, which tells how slow the machine and the code are."""


class _Rehearsed(Exception):
    pass


def run(program: CoreProgram, console: Console, max_steps: int | None) -> None:
    start, module, is_rehearsed = console.mark(), None, False
    while True:
        try:
            began = None if is_rehearsed else host.work_seconds()
            wraps = faults.OVERFLOW in console.warnings
            work = partial(translate, program, max_steps, wraps=wraps)
            module = module or limits.interruptibly(work, console.deadline)
            return _run_module(program, console, module, began)
        except Overflow as overflow:
            assert overflow.span
            bits, module, is_rehearsed = program.int_bits, None, False
            console.warn_once(faults.integer_overflow(overflow.number, bits, overflow.span))
        except _Rehearsed:
            is_rehearsed = True
        except RecursionError:
            console.go_to(start)
            raise Unsuitable("the program's calls go deeper than WebAssembly's stack") from None
        except Refused as refusal:
            raise Unsuitable(str(refusal)) from refusal
        except MemoryError:
            raise Unsuitable("this process has too little memory") from None
        console.go_to(start)


def _run_module(
    program: CoreProgram, console: Console, module: Module, began: float | None
) -> None:
    """`began` is when compiling did, unless the module has had its rehearsal."""
    stack_bytes = DEEP_STACK if module.has_calls else SHALLOW_STACK
    needs = Needs(stack_bytes, module.layout.size, ctypes.sizeof(Mailbox))
    compile = partial(host.instantiate, module.text, needs)
    with closing(limits.interruptibly(compile, console.deadline)) as instance:
        if instance.is_optimised and instance.has_whole_stack and not module.may_overflow:
            console.forget_marks()
        answers = Answers(program, console, module, instance)
        try:
            if host.has_threads:
                ProgramThread(answers).run(stack_bytes)
            elif began is None or instance.is_optimised:
                _run_here(answers, math.inf)
            else:
                _run_here(answers, REHEARSAL_SECONDS + host.work_seconds() - began)
        except BaseException as error:
            answers.take_output()
            raise answers.explained(error) from None
        answers.take_output()


def _run_here(answers: Answers, rehearsal_seconds: float) -> None:
    """With no thread beside it, the code itself asks for attention every so often."""
    glanced = host.work_seconds()
    rehearsal_ends = glanced + rehearsal_seconds

    def asked() -> None:
        nonlocal glanced
        if answers.may_wait():
            answers.attend()
        else:
            answers.answer()
        if (now := host.work_seconds()) > glanced + limits.GLANCE_SECONDS:
            glanced = now
            answers.glance()
            if now > rehearsal_ends:
                raise _Rehearsed

    answers.instance.run(asked)
