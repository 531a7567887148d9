"""A lexer for SnuPL/1 that speaks the protocol: lexer.py STAGE INPUT OUTPUT."""

import json
import re
import sys
from pathlib import Path

KEYWORDS: list[str] = [
    "module", "begin", "end", "var", "procedure", "function", "if", "then", "else",
    "while", "do", "return", "boolean", "char", "integer", "true", "false",
]

TOKEN: re.Pattern[str] = re.compile(
    r"""(?P<skip>[ \t\r\n]+|//.*)
      | (?P<IDENT>[A-Za-z_][A-Za-z0-9_]*)
      | (?P<NUMBER>[0-9]+)
      | (?P<CHAR>'([ -&(-\[\]-~\x80-\xff]|\\[nt0"'\\])')
      | (?P<STRING>"([^\x00-\x1f\x7f"\\]|\\[nt"'\\])*")
      | (?P<symbol>&&|\|\||[<>:]=|[-+*/!=\#<>:;,.()\[\]])""",
    re.VERBOSE,
)


def tokenize(text: str) -> dict[str, object]:
    tokens: list[dict[str, object]] = []
    offset = 0
    while offset < len(text):
        line = text.count("\n", 0, offset) + 1
        place = {"line": line, "column": offset - text.rfind("\n", 0, offset)}
        match = TOKEN.match(text, offset)
        if match is None:
            return {"diagnostics": [place]}
        kind, spelling, offset = match.lastgroup, match.group(), match.end()
        if kind == "symbol" or spelling in KEYWORDS:
            kind = spelling
        if kind != "skip":
            tokens.append({"kind": kind, "text": spelling, **place})
        if kind == ".":
            break
    return {"output": tokens}


source = Path(sys.argv[2]).read_text(encoding="utf-8")
Path(sys.argv[3]).write_text(json.dumps(tokenize(source)), encoding="utf-8")
