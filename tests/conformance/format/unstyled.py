"""Usage: tests/conformance/format/run antlr GRAMMARS_V4 [FOLDER...]

Formats each example that parses, with the defaults alone. Its tokens and its tree must stay, as
other commands print them, and a second run must change nothing. At most 1% may be refused.
"""

import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from examples import FILES_PER_CALL, Subject, describe, first_errors

# A last word is `partial` only until a final line end follows it.
PLACE = re.compile(rb'"(?:index|start|end|line|column|partial)":\w+,?')
# What is whitespace and still a token: a NEWLINE of %newlines, or part of a rule for comments.
BLANK_TEXT = rb'"text":"(?: |\\[tnr])*"'
LAYOUT_TEXT = re.compile(rb'("kind":"NEWLINE".*?)' + BLANK_TEXT)
# A tree shows a NEWLINE by its name where the file has no final line end.
LINE_END_IN_TREE = re.compile(rb'"(?:\\r)?\\n"')
BLANK_TRIVIA = re.compile(rb"(?m)^.*" + BLANK_TEXT + rb'.*"trivia":true.*\n')


def run(
    binary: str, subject: Subject, folder: str, *arguments: str
) -> subprocess.CompletedProcess[bytes]:
    start = ["--start", subject.start] if subject.start and arguments[0] != "tokenize" else []
    command = [binary, *arguments, "--grammar", str(subject.grammar), *start]
    return subprocess.run(command, cwd=folder, capture_output=True)


def reading(binary: str, subject: Subject, folder: str, names: list[str]) -> tuple[bytes, bytes]:
    tokens = run(binary, subject, folder, "tokenize", "--format", "jsonl", *names).stdout
    tokens = BLANK_TRIVIA.sub(b"", LAYOUT_TEXT.sub(rb"\1", PLACE.sub(b"", tokens)))
    tree = run(binary, subject, folder, "parse", *names).stdout
    return tokens, LINE_END_IN_TREE.sub(b"NEWLINE", tree)


def check(binary: str, subject: Subject, examples: list[Path], counts: Counter[str]) -> None:
    with tempfile.TemporaryDirectory() as before, tempfile.TemporaryDirectory() as after:
        names = [str(index) for index in range(len(examples))]
        for name, example in zip(names, examples):
            for folder in (before, after):
                Path(folder, name).write_bytes(example.read_bytes())
        result = run(binary, subject, after, "format", *names)
        refusals = re.findall(
            r"(?m)^(\d+):(.*not formatted.*)", result.stderr.decode(errors="replace")
        )
        if result.returncode != (2 if refusals else 0):
            raise SystemExit(
                f"{subject.grammar}: exit {result.returncode}: {result.stderr[:500]!r}"
            )
        for name, reason in refusals:
            print(f"refused {examples[int(name)]}:{reason}")
        changed = [n for n in names if Path(before, n).read_bytes() != Path(after, n).read_bytes()]
        counts.update(examples=len(names), changed=len(changed), refused=len(refusals))
        if not changed:
            return

        def differs(some: list[str]) -> bool:
            return reading(binary, subject, before, some) != reading(binary, subject, after, some)

        unsettled = (
            run(binary, subject, after, "format", "--check", *changed).stdout.decode().split()
        )
        damaged = [name for name in changed if differs([name])] if differs(changed) else []
        for verdict, failed in (("unsettled", unsettled), ("damaged", damaged)):
            counts[verdict] += len(failed)
            for name in failed:
                print(f"FAILED, {verdict}: {examples[int(name)]}")


def main(binary: str, checkout: str, *folders: str) -> bool:
    root = Path(checkout).resolve()
    counts: Counter[str] = Counter()
    for folder in [root / name for name in folders] or sorted(
        p.parent for p in root.rglob("desc.xml")
    ):
        if not any(folder.glob("*.g4")):
            continue
        try:
            subject = describe(folder)
            errors = first_errors(binary, subject.grammar, subject.start, subject.examples)
        except (IndexError, SystemExit):
            print(f"left out, since it does not load: {folder.relative_to(root)}")
            continue
        examples = [path for path in subject.examples if path not in errors]
        counts["grammars"] += bool(examples)
        for first in range(0, len(examples), FILES_PER_CALL):
            check(binary, subject, examples[first : first + FILES_PER_CALL], counts)
    print(
        ", ".join(
            f"{counts[name]} {name}"
            for name in ("grammars", "examples", "changed", "refused", "damaged", "unsettled")
        )
    )
    is_sound = counts["damaged"] + counts["unsettled"] == 0
    return is_sound and 100 * counts["refused"] < counts["examples"]


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    sys.exit(0 if main(*sys.argv[1:]) else 1)
