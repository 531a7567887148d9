#!/usr/bin/env python3
"""Classroom 50's entry point. It runs in the student's checkout and writes result.json there."""

import json
import os
import subprocess
import sys
import tempfile
from datetime import datetime, timezone
from pathlib import Path

IDENTITY: dict[str, str] = {
    "classroom": "CLASSROOM",
    "assignment": "ASSIGNMENT",
    "submission": "SUBMISSION_TAG",
    "commit": "COMMIT_URL",
    "release": "RELEASE_URL",
    "review": "REVIEW_URL",
}


def main() -> int:
    # One that the student committed must not stand if grading fails.
    Path("result.json").unlink(missing_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        marks_file = Path(folder) / "marks.json"
        script = Path(__file__).resolve().parent / "grade.sh"
        status = subprocess.run(["bash", script, "classroom50", ".", marks_file], check=False).returncode
        if status != 0:
            return status
        marks = json.loads(marks_file.read_text(encoding="utf-8"))
    # The student's own words are in the log, so no line may start as a workflow command does.
    for line in marks.pop("log").splitlines():
        print("|", line.replace("##[", "## ["))
    result = {
        "schema": "classroom50/result/v1",
        **{field: os.environ.get(variable, "") for field, variable in IDENTITY.items()},
        "datetime": datetime.now(timezone.utc).strftime("%Y-%m-%dT%H:%M:%SZ"),
        **marks,
    }
    Path("result.json").write_text(json.dumps(result, indent=2) + "\n", encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
