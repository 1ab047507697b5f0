"""Every benchmark, as Markdown tables. Each module also runs alone."""

from importlib import import_module

BENCHMARKS = [
    "editing",
    "running",
    "bulk",
    "recovery",
    "mistakes",
    "damage",
    "all_wrong",
    "courses",
    "debugging",
    "marking",
    "compilers",
    "playground",
    "soak",
]

for name in BENCHMARKS:
    import_module(f"tests.benchmarks.{name}").main()
