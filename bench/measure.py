"""Runs commands and measures their CPU time and peak memory."""

import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float
    output: bytes


def run(command: Command, stdin: Path | None = None) -> Measurement:
    """One run, in user and system time. A failure ends the benchmark."""
    with open(stdin or os.devnull, "rb") as source, tempfile.TemporaryFile() as sink:
        process = subprocess.Popen(command, stdin=source, stdout=sink)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            sys.exit(f"error: `{shlex.join(map(str, command))}` ended with status {process.returncode}")
        sink.seek(0)
        return Measurement(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, sink.read())


def side_by_side(
    commands: Mapping[str, Command], runs: int, stdin: Path | None = None
) -> dict[str, Measurement]:
    """The fastest run of each command. They take turns, so a busy moment hits all alike."""
    rounds = [{name: run(command, stdin) for name, command in commands.items()} for _ in range(runs)]
    return {name: min((each[name] for each in rounds), key=lambda it: it.seconds) for name in commands}
