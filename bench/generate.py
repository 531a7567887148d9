"""Large SnuPL/1 programs, and C twins that match them line for line.

A program repeats a few kinds of statement over randomly chosen variables. The
variables of a single huge function grow in number with its length, and stay
live throughout, which is the hard case for data-flow analysis.
"""

import argparse
import random
from pathlib import Path
from typing import Literal, get_args

Shape = Literal["many functions", "one function"]
Line = tuple[str, str]

LINES_PER_FUNCTION = 40
LINES_PER_VARIABLE = 20

# Each is a list of (SnuPL/1, C) lines. {a} to {c} are variables, {n} is a
# number, and {f} is an earlier function. Division keeps the values small.
STATEMENTS: list[list[Line]] = [
    [("{a} := ({b} + {c} * {n}) / 128;", "{a} = ({b} + {c} * {n}) / 128;")],
    [("{a} := {b} / 2 - {c} / 3 + {n};", "{a} = {b} / 2 - {c} / 3 + {n};")],
    [("table[{n}] := {a} - {b};", "table[{n}] = {a} - {b};")],
    [("{a} := {f}({b}, {n});", "{a} = {f}({b}, {n});")],
    [
        ("if (({a} < {b}) && ({c} # {n})) then", "if ({a} < {b} && {c} != {n}) {{"),
        ("  {a} := {a} + table[{n}] / 4", "  {a} = {a} + table[{n}] / 4;"),
        ("else", "}} else {{"),
        ("  {b} := {c} - 1", "  {b} = {c} - 1;"),
        ("end;", "}}"),
    ],
    [
        ("i := 0;", "i = 0;"),
        ("while (i < {n}) do", "while (i < {n}) {{"),
        ("  {a} := ({a} + table[i]) / 2 + i;", "  {a} = ({a} + table[i]) / 2 + i;"),
        ("  i := i + 1", "  i = i + 1;"),
        ("end;", "}}"),
    ],
]


def function(number: int, length: int, chooser: random.Random) -> list[Line]:
    """About `length` lines. A budget of calls keeps the whole program short-running."""
    groups = [[f"v{row}_{column}" for column in range(4)] for row in range(1 + length // LINES_PER_VARIABLE // 4)]
    lines = [
        (f"function f{number}(x, y: integer): integer;", f"int f{number}(int x, int y) {{"),
        ("var i: integer;", "  int i;"),
    ]
    for group in groups:
        lines.append((f"  {', '.join(group)}: integer;", f"  int {', '.join(f'{v} = 0' for v in group)};"))
    lines.append(("begin", ""))
    lines.append(("  calls := calls + 1; if (calls > 5000) then return y end;", "  if (++calls > 5000) return y;"))
    variables = ["x", "y", *(variable for group in groups for variable in group)]
    while len(lines) < length - 2:
        a, b, c = chooser.sample(variables, 3)
        callee = max(0, number - chooser.randint(1, 3))
        fields = {"a": a, "b": b, "c": c, "n": chooser.randrange(1, 100), "f": f"f{callee}"}
        for ours, theirs in chooser.choice(STATEMENTS):
            lines.append(("  " + ours.format(**fields), "  " + theirs.format(**fields)))
    # Each function calls the one before, so that an optimiser can drop none.
    result = f"  return f{number - 1}(x, y) / 2"
    return [*lines, (result, result + ";"), (f"end f{number};", "}")]


def program(length: int, shape: Shape) -> tuple[str, str]:
    """The SnuPL/1 text and the C text of a program of about `length` lines."""
    chooser = random.Random(1)
    lines = [
        ("module large;", "int printf(const char *, ...);"),
        ("var table: integer[100]; calls: integer;", "int table[100], calls;"),
        ("function f0(x, y: integer): integer;", "int f0(int x, int y) {"),
        ("begin return x / 2 + y end f0;", "  return x / 2 + y; }"),
    ]
    count = 0
    while len(lines) < length - LINES_PER_FUNCTION // 2:
        count += 1
        lines += function(count, LINES_PER_FUNCTION if shape == "many functions" else length, chooser)
    lines.append((f"begin WriteInt(f{count}(1, 2)) end large.", f'int main(void) {{ printf("%d", f{count}(1, 2)); }}'))
    return "".join(ours + "\n" for ours, _ in lines), "".join(theirs + "\n" for _, theirs in lines)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lines", type=int)
    parser.add_argument("shape", choices=get_args(Shape))
    parser.add_argument("file", type=Path, help="the .mod file to write; the .c file goes beside it")
    options = parser.parse_args()
    for path, text in zip([options.file, options.file.with_suffix(".c")], program(options.lines, options.shape)):
        path.write_text(text)
