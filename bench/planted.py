#!/usr/bin/env python3
"""Plants each bug of planted.toml in a solution, and times `framework fuzz` on it.

Times are CPU seconds of `framework` and all that it starts, without building the stage.
The exit status is 1 if a bug is missed, or takes more time or lines than the targets.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import tomllib

MOST_SECONDS = 30
MOST_LINES = 15


@dataclass
class Bug:
    name: str
    dialect: str
    stage: str
    file: str
    right: str
    wrong: str


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(command: list[str], folder: Path) -> tuple[subprocess.CompletedProcess[str], float]:
    before = children_seconds()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    return done, children_seconds() - before


def hunt(framework: str, bug: Bug, repository: Path) -> bool:
    """Prints the bug's row of the table, and says whether it meets the targets."""
    fuzz = [framework, "fuzz", "--stage", bug.stage]
    built, _ = timed([*fuzz, "--count", "0"], repository)
    if built.returncode != 0:
        sys.exit(f"{bug.name}: the stage does not build:\n{built.stderr}")
    found, finding_seconds = timed([*fuzz, "--no-reduce"], repository)
    if found.returncode != 1:
        print(f"| `{bug.stage}` | {bug.name} | missed | {finding_seconds:.1f} | | |", flush=True)
        return False
    seed = int(found.stderr.split("at seed ")[1].split(".")[0])
    reduced, reducing_seconds = timed([*fuzz, "--seed", str(seed), "--count", "1"], repository)
    before, after = (len(done.stdout.splitlines()) for done in (found, reduced))
    print(reduced.stdout + reduced.stderr, file=sys.stderr)
    times = f"{finding_seconds:.1f} | {reducing_seconds:.1f}"
    print(f"| `{bug.stage}` | {bug.name} | {seed + 1} | {times} | {before} to {after} |", flush=True)
    return finding_seconds <= MOST_SECONDS and after <= MOST_LINES


def plant_and_hunt(framework: str, bug: Bug, work: Path) -> bool:
    repository = work / bug.dialect
    if not repository.exists():
        new = [framework, "new", str(repository), "--dialect", bug.dialect, "--solution"]
        subprocess.run(new, check=True, stdout=subprocess.DEVNULL)
        # The repositories share their built dependencies.
        (work / "target").mkdir(exist_ok=True)
        (repository / "target").symlink_to(work / "target")
    file = repository / bug.file
    original = file.read_text()
    if bug.right not in original:
        sys.exit(f"{bug.name}: {bug.file} no longer holds {bug.right!r}")
    file.write_text(original.replace(bug.right, bug.wrong, 1))
    try:
        return hunt(framework, bug, repository)
    finally:
        file.write_text(original)


def main() -> int:
    here = Path(__file__).resolve().parent
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filter", nargs="?", default="", help="part of a bug's stage or name")
    parser.add_argument("--framework", type=Path, default=here.parent / "target/release/framework")
    parser.add_argument("--work", type=Path, help="a folder in which to keep the repositories")
    arguments = parser.parse_args()
    bugs = [Bug(**entry) for entry in tomllib.loads((here / "planted.toml").read_text())["bug"]]
    bugs = [bug for bug in bugs if arguments.filter in f"{bug.stage} {bug.name}"]
    print("| Stage | Bug | Programs | Finding (s) | Reducing (s) | Lines |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        work = (arguments.work or Path(scratch)).resolve()
        work.mkdir(parents=True, exist_ok=True)
        results = [plant_and_hunt(str(arguments.framework.resolve()), bug, work) for bug in bugs]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
