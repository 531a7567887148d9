#!/usr/bin/env python3
"""Times `framework grade` on classes of SnuPL/1 parser submissions, on two cores.

The first class is graded from an empty cache, so its time includes the dependencies. Prints
a Markdown table. Ends with status 1 if a target is missed or a mark is not as expected.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.dont_write_bytecode = True

from measure import run

ROOT = Path(__file__).resolve().parent.parent
TARGET_STUDENTS, TARGET_SECONDS = 100, 240
# How much dearer a submission may be in the largest class than in the smallest.
MOST_GROWTH = 1.25

# Of every ten students, six are right, three partly right, and one does not compile.
MISTAKES: list[tuple[str, str] | None] = [None] * 6 + [
    ("BinaryOp::Sub", "BinaryOp::Add"),
    ("then_body: $6, else_body: $7", "then_body: $7, else_body: $6"),
    ('  | "(" ")" { vec![] }\n', ""),
    ("Scalar::Char", "Scalar::Character"),
]


def make_class(folder: Path, grammar: str, size: int) -> None:
    for number in range(size):
        mistake = MISTAKES[number % len(MISTAKES)]
        text = grammar.replace(*mistake) if mistake else grammar
        file = folder / f"student{number:04}" / "src" / "parser.y"
        file.parent.mkdir(parents=True)
        # No two submissions are the same.
        file.write_text(f"{text}\nconst STUDENT: u32 = {number};\n")


def check_marks(grades: Path, size: int) -> None:
    with grades.open() as file:
        is_full = [row["score"] == row["max_score"] for row in csv.DictReader(file)]
    if is_full != [MISTAKES[number % len(MISTAKES)] is None for number in range(size)]:
        sys.exit("error: the marks are not as expected")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--framework", type=Path, help="the binary to measure (default: build it with cargo)")
    parser.add_argument("--students", type=int, default=TARGET_STUDENTS, help="in the full class")
    arguments = parser.parse_args()
    framework, full = arguments.framework or ROOT / "target/release/framework", arguments.students
    if not arguments.framework:
        subprocess.run(["cargo", "build", "--release", "-p", "framework"], cwd=ROOT, check=True)
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        assignment = folder / "assignment"
        run([framework, "new", assignment, "--dialect=snupl", "--stages=parser", "--solution"])
        grammar = (assignment / "src/parser.y").read_text()

        def grade(label: str, size: int, out: str) -> tuple[float, float]:
            submissions = folder / f"class{size}"
            if not submissions.exists():
                make_class(submissions, grammar, size)
            options: list[str | Path] = ["--assignment", assignment, "--out", folder / out, "--cache", folder / "cache"]
            start = time.monotonic()
            cpu = run([framework, "grade", submissions, "--jobs=2", *options]).seconds
            wall = time.monotonic() - start
            check_marks(folder / out / "grades.csv", size)
            print(f"| {label} | {size} | {wall:.1f} | {cpu:.1f} | {cpu / size:.2f} |", flush=True)
            return wall, cpu / size

        print("| Run | Students | Wall, s | CPU, s | CPU per student, s |\n|---|--:|--:|--:|--:|")
        cold_wall, _ = grade("empty cache", full, "cold")
        grade("nothing changed", full, "cold")
        _, cost_in_small = grade("dependencies built", max(1, full // 4), "small")
        _, cost_in_full = grade("dependencies built", full, "full")

    missed = []
    if full == TARGET_STUDENTS and cold_wall > TARGET_SECONDS:
        missed.append(f"{full} submissions take more than {TARGET_SECONDS} s")
    if cost_in_full > MOST_GROWTH * cost_in_small:
        missed.append("the time grows faster than the class")
    for target in missed:
        print(f"missed: {target}", file=sys.stderr)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
