#!/usr/bin/env python3
"""Times `framework test --stage parser` as a student meets it.

    bench/assignment.py target/release/framework

It generates a solved parser assignment and runs its tests from cold, with nothing
changed, and after edits to the grammar. Crates are downloaded before the clock starts.
"""

import argparse
import resource
import statistics
import subprocess
import tempfile
import time
from pathlib import Path


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def time_tests(framework: Path, repository: Path) -> tuple[float, float]:
    """The wall and CPU seconds of one run, in which every test must pass."""
    wall, cpu = time.monotonic(), cpu_seconds()
    command = [str(framework), "test", "--stage", "parser"]
    subprocess.run(command, cwd=repository, check=True, stdout=subprocess.DEVNULL)
    return time.monotonic() - wall, cpu_seconds() - cpu


def add_production(repository: Path, number: int) -> None:
    """Changes the parse tables, by a production for a token that no program has."""
    grammar = repository / "src" / "parser.y"
    rule = "\nName -> Name:\n"
    text = grammar.read_text(encoding="utf-8")
    if rule not in text:
        raise SystemExit("the grammar no longer has the rule `Name`")
    production = f'    "UNUSED{number}" {{ $1.name() }} |\n'
    grammar.write_text(text.replace(rule, rule + production), encoding="utf-8")


def show(case: str, runs: list[tuple[float, float]]) -> None:
    wall, cpu = (statistics.median(column) for column in zip(*runs))
    print(f"| {case} | {wall:.2f} s | {cpu:.2f} s |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Times `framework test --stage parser`.")
    parser.add_argument("framework", type=Path, help="the instructor's binary")
    parser.add_argument("--runs", type=int, default=5, help="runs for each median")
    options = parser.parse_args()
    framework: Path = options.framework.resolve()
    with tempfile.TemporaryDirectory() as folder:
        repository = Path(folder) / "assignment"
        new = ["new", str(repository), "--dialect", "snupl", "--stages", "parser", "--solution"]
        subprocess.run([str(framework), *new], check=True, stdout=subprocess.DEVNULL)
        subprocess.run(["cargo", "fetch", "--quiet"], cwd=repository, check=True)
        print("| Case | Wall | CPU |\n|---|---|---|")
        show("From cold", [time_tests(framework, repository)])
        show("Nothing changed", [time_tests(framework, repository) for _ in range(options.runs)])
        edited: list[tuple[float, float]] = []
        for number in range(options.runs):
            add_production(repository, number)
            edited.append(time_tests(framework, repository))
        show("After an edit to the grammar", edited)


if __name__ == "__main__":
    main()
