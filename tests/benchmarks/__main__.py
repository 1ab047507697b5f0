"""Every benchmark, as the Markdown tables of docs/performance.md. Each module also runs alone."""

from tests.benchmarks import damage, debugging, editing, marking, mistakes, recovery, running, soak

for benchmark in editing, running, recovery, mistakes, damage, debugging, marking, soak:
    benchmark.main()
