#!/usr/bin/env python3
"""Measures the speed of generated code and of the compiler, beside gcc, tcc and Lua.

Prints Markdown tables. Ends with status 1 if a figure is worse than this script allows
or two twins disagree, and 2 if a tool is missing.
"""

import argparse
import math
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean

sys.dont_write_bytecode = True

from generate import Shape
from measure import Command, run, side_by_side

ROOT = Path(__file__).resolve().parent.parent
# Each part, and the tools that it needs.
PARTS: dict[str, list[str]] = {
    "native": ["gcc", "tcc"],
    "ssm": ["gcc", "lua5.4"],
    "compile": ["gcc", "tcc"],
    "scaling": [],
}
TWIN_SUFFIXES = {".c", ".lua", ".in"}
BASELINE = "gcc -O2"
C_COMPILERS = {BASELINE: ["gcc", "-O2"], "gcc -O0": ["gcc", "-O0"], "tcc": ["tcc"]}
# The smaller length of each shape, and how much more ten times as many lines may cost. One
# function must stay below the size at which -O1 skips its passes.
SCALES: dict[Shape, tuple[int, float]] = {"many functions": (20_000, 13), "one function": (2_000, 15)}


@dataclass
class Benchmark:
    framework: Path
    scratch: Path
    runs: int
    figures: list[tuple[str, float]] = field(default_factory=list)
    complaints: list[str] = field(default_factory=list)

    def record(self, what: str, found: float, least: float = 0, most: float = math.inf) -> None:
        self.figures.append((what, found))
        if not least <= found <= most:
            side, limit = ("below", least) if found < least else ("above", most)
            self.complaints.append(f"{what}: {found:.2f} is {side} {limit}")

    def contestants(self, source: Path, parts: list[str]) -> dict[str, Command]:
        """Builds a kernel and its twins, and gives the commands that run them."""
        commands: dict[str, Command] = {}
        ours: Command = [source, "--dialect", source.parent.name]
        for name, compiler in C_COMPILERS.items():
            if name == BASELINE or "native" in parts:
                commands[name] = [self.scratch / name]
                run([*compiler, source.with_suffix(".c"), "-o", self.scratch / name])
        if "native" in parts:
            for level in ["-O0", "-O1"]:
                commands[f"native {level}"] = [self.scratch / level]
                run([self.framework, "build", *ours, level, "-o", self.scratch / level])
        if "ssm" in parts:
            commands["ssm -O1"] = [self.framework, "run", *ours, "-O1", "--on", "ssm"]
            commands["Lua"] = ["lua5.4", source.with_suffix(".lua")]
        return commands

    def kernels(self, sources: list[Path], parts: list[str]) -> None:
        ratios: dict[str, list[float]] = {}
        for source in sources:
            stdin = source.with_suffix(".in")
            results = side_by_side(self.contestants(source, parts), self.runs, stdin if stdin.exists() else None)
            baseline = results.pop(BASELINE)
            if not ratios:
                heading(f"CPU time, as a multiple of {BASELINE}'s", "Kernel", f"{BASELINE}, ms", *results)
            for name, result in results.items():
                if result.output != baseline.output:
                    sys.exit(f"error: {source.stem}: {name} prints {result.output!r}, C {baseline.output!r}")
                ratios.setdefault(name, []).append(result.seconds / baseline.seconds)
            cells = (f"{each[-1]:.2f}" for each in ratios.values())
            row(f"{source.parent.name}/{source.stem}", f"{baseline.seconds * 1000:.0f}", *cells)
        means = {name: geometric_mean(each) for name, each in ratios.items()}
        row("Geometric mean", "", *(f"{mean:.2f}" for mean in means.values()))
        if "native" in parts:
            self.record(f"Native -O1, times {BASELINE}", means["native -O1"], most=1.4)
        if "ssm" in parts:
            self.record("Stack machine -O1, times Lua", means["ssm -O1"] / means["Lua"], most=1)

    def write_program(self, lines: int, shape: Shape) -> Path:
        source = self.scratch / f"large{lines}.mod"
        # In a process of its own, since a child's peak memory is never less than this one's.
        run([sys.executable, ROOT / "bench" / "generate.py", str(lines), shape, source])
        return source

    def to_assembly(self, source: Path, level: str) -> Command:
        return [self.framework, "emit", source, "--stage", "x86", level, "-o", source.with_suffix(f".{level}.s")]

    def compile_speed(self) -> None:
        source = self.write_program(20_000, "many functions")
        twin, executable = source.with_suffix(".c"), self.scratch / "large"
        run(["tcc", twin, "-o", executable])
        for level in ["-O0", "-O1"]:
            if run([self.framework, "run", source, level, "--on", "x86"]).output != run([executable]).output:
                sys.exit(f"error: the generated program at {level} disagrees with its C twin")
        commands: dict[str, Command] = {
            "gcc -O0 -S": ["gcc", "-O0", "-S", twin, "-o", self.scratch / "twin.s"],
            "tcc -c": ["tcc", "-c", twin, "-o", self.scratch / "twin.o"],
            "framework -O0": self.to_assembly(source, "-O0"),
            "framework -O1": self.to_assembly(source, "-O1"),
        }
        results = side_by_side(commands, self.runs)
        speeds = {name: results["gcc -O0 -S"].seconds / it.seconds for name, it in results.items()}
        heading("Source to assembly, 20,000 lines", "Compiler", "ms", "Times as fast as gcc -O0 -S")
        for name, result in results.items():
            row(name, f"{result.seconds * 1000:.0f}", f"{speeds[name]:.1f}")
        self.record("Compiling at -O0, times as fast as gcc", speeds["framework -O0"], least=15)

    def require_every_pass(self, source: Path) -> None:
        """Two sizes can be compared only if the optimiser does the same to both."""
        said = subprocess.run(self.to_assembly(source, "-O1"), capture_output=True, check=True, text=True).stderr
        if "not-optimised" in said:
            sys.exit(f"error: -O1 skips passes on {source.name}, so its time says nothing of their growth")

    def scaling(self) -> None:
        heading("Ten times as many lines", "Shape", "Lines", "Level", "ms", "Growth", "MB", "Growth")
        peaks = []
        for shape, (lines, most_growth) in SCALES.items():
            sources = [self.write_program(length, shape) for length in [lines, 10 * lines]]
            for source in sources:
                self.require_every_pass(source)
            growths = []
            for level in ["-O0", "-O1"]:
                commands = {source.name: self.to_assembly(source, level) for source in sources}
                small, large = side_by_side(commands, self.runs).values()
                time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
                times = f"{small.seconds * 1000:.0f} to {large.seconds * 1000:.0f}"
                sizes = f"{small.megabytes:.0f} to {large.megabytes:.0f}"
                row(shape, f"{lines:,} to {10 * lines:,}", level, times, f"{time:.1f}", sizes, f"{memory:.1f}")
                growths += [time, memory]
                peaks.append(large.megabytes)
            self.record(f"Ten times the lines in {shape}, worst growth", max(growths), most=most_growth)
        self.record("200,000 lines, MB", max(peaks), most=500)


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row(*("---" for _ in columns))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=PARTS, help="measure this part alone; may be repeated")
    parser.add_argument("--kernel", default="", help="only kernels whose DIALECT/NAME holds this text")
    parser.add_argument("--runs", type=int, default=3, help="take the fastest of so many runs (default: 3)")
    parser.add_argument("--framework", type=Path, help="the binary to measure (default: build it with cargo)")
    options = parser.parse_args()
    parts = options.only or list(PARTS)
    kernels = ROOT / "bench" / "kernels"
    sources = [path for path in sorted(kernels.glob("*/*")) if path.suffix not in TWIN_SUFFIXES]
    sources = [path for path in sources if options.kernel in str(path.relative_to(kernels))]
    tools = [*sorted({tool for part in parts for tool in PARTS[part]}), str(options.framework or "cargo")]
    if missing := [tool for tool in tools if not shutil.which(tool)]:
        parser.error(f"cannot run {', '.join(missing)}")
    if not sources or options.runs < 1:
        parser.error("nothing to measure: check --kernel and --runs")
    if not options.framework:
        subprocess.run(["cargo", "build", "--release", "-p", "framework"], cwd=ROOT, check=True)

    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(options.framework or ROOT / "target/release/framework", Path(scratch), options.runs)
        if "native" in parts or "ssm" in parts:
            benchmark.kernels(sources, parts)
        if "compile" in parts:
            benchmark.compile_speed()
        if "scaling" in parts:
            benchmark.scaling()
    heading("Summary", "What", "Measured")
    for what, found in benchmark.figures:
        row(what, f"{found:.2f}")
    for complaint in benchmark.complaints:
        print(f"error: {complaint}", file=sys.stderr)
    return 1 if benchmark.complaints else 0


if __name__ == "__main__":
    sys.exit(main())
