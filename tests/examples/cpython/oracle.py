"""Gives CPython's verdict on each source, and its tree in the form that dump.rs writes.

A request is a line `dump N` or `check N` and N bytes. An answer is one line: `error`, or `ok` and the tree.
"""

import ast
import sys
import warnings

UNCOMPARED = {"ctx", "type_comment", "type_ignores", "kind", "simple"}


def dump(value, lines):
    """`lines` holds the offset at which each line starts."""
    if value is None:
        return "-"
    if isinstance(value, list):
        return "[" + " ".join([dump(item, lines) for item in value]) + "]"
    if not isinstance(value, ast.AST):
        return str(value)
    name = type(value).__name__
    if not value._fields:
        return name
    if name == "Constant":
        is_keyword = value.value is None or isinstance(value.value, bool)
        parts = [str(value.value) if is_keyword else type(value.value).__name__]
    elif name == "JoinedStr":
        parts = [fields(value, lines)]
    else:
        parts = [dump(getattr(value, field), lines) for field in value._fields if field not in UNCOMPARED]
    text = f"{name}({' '.join(parts)})"
    if isinstance(value, ast.expr):
        text += f"@{lines[value.lineno] + value.col_offset}..{lines[value.end_lineno] + value.end_col_offset}"
    return text


def fields(string, lines):
    """The replacement fields of an f-string, without the text between them."""
    found = [
        f"Field({dump(part.value, lines)} {chr(part.conversion) if part.conversion > 0 else '-'} "
        f"{fields(part.format_spec, lines) if part.format_spec else '-'})"
        for part in getattr(string, "values", [])
        if isinstance(part, ast.FormattedValue)
    ]
    return "[" + " ".join(found) + "]"


def answer(request, source):
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return "error"
    if request == b"check":
        return "ok"
    lines = [None, 0]
    for line in source.splitlines(keepends=True):
        lines.append(lines[-1] + len(line))
    return "ok " + dump(tree.body, lines)


assert sys.version_info[:2] == (3, 13), sys.version
warnings.simplefilter("ignore")
sys.setrecursionlimit(10_000)
for header in sys.stdin.buffer:
    request, length = header.split()
    sys.stdout.buffer.write(answer(request, sys.stdin.buffer.read(int(length))).encode() + b"\n")
    sys.stdout.buffer.flush()
