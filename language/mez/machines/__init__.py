"""The three machines. Each is a table of instructions, loaded when it is first needed."""

from importlib import import_module

from mez.machines.machine import Machine


def machine_named(name: str) -> Machine:
    machine: Machine = import_module(f"{__name__}.{name}.instructions").MACHINE
    return machine
