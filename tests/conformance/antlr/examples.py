"""Usage: python3 tests/conformance/antlr/examples.py INKLING_BINARY GRAMMARS_V4 [FOLDER...]

Checks every valid example of each grammar that exceptions.txt lists as having embedded code. A
grammar must accept them all, unless false_errors.txt lists it, and then it must not.
"""

import json
import re
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
FILES_PER_CALL = 500


@dataclass
class Subject:
    grammar: Path
    start: str | None
    examples: list[Path]


def read_list(name: str) -> dict[str, str]:
    lines = (re.sub(r"(^|\s)#.*", "", line) for line in (HERE / name).read_text().splitlines())
    return dict(line.split(": ", 1) for line in lines if line)


def describe(folder: Path) -> Subject:
    """As Subject.java does, from the folder's desc.xml and pom.xml."""

    def setting(in_desc: str, in_pom: str) -> str | None:
        for path, tag in ((folder / "desc.xml", in_desc), (folder / "pom.xml", in_pom)):
            text = re.sub(r"(?s)<!--.*?-->", "", path.read_text()) if path.exists() else ""
            if found := re.search(f"<{tag}>([^<]+)</", text):
                return found[1].strip()
        return None

    def is_valid_example(path: Path) -> bool:
        errors = Path(f"{path}.errors")
        is_meant_wrong = errors.exists() and errors.stat().st_size > 0
        return (
            path.is_file()
            and path.suffix not in (".errors", ".tree", ".trq")
            and not is_meant_wrong
        )

    parsers = [
        path
        for path in sorted(folder.glob("*.g4"))
        if not re.search(rb"(?m)^\s*lexer\s+grammar", path.read_bytes())
    ]
    stem = setting("grammar-name", "grammarName")
    named = [path for path in parsers if path.stem in (stem, f"{stem}Parser")]
    inputs = setting("inputs", "exampleFiles") or "examples"
    found = (folder / inputs).rglob("*") if (folder / inputs).is_dir() else folder.glob(inputs)
    examples = sorted(path.resolve() for path in found if is_valid_example(path))
    return Subject((named or parsers)[0], setting("entry-point", "entryPoint"), examples)


def first_errors(
    binary: str, grammar: Path, start: str | None, paths: Sequence[Path]
) -> dict[Path, str]:
    """For each file that has errors, the line and the message of the first."""
    errors: dict[Path, str] = {}
    command = [binary, "check", "--format", "jsonl", "--grammar", str(grammar)]
    command += ["--start", start] if start else []
    for first in range(0, len(paths), FILES_PER_CALL):
        batch = paths[first : first + FILES_PER_CALL]
        result = subprocess.run([*command, *batch], capture_output=True)
        if result.returncode not in (0, 1):
            raise SystemExit(f"inkling exited with {result.returncode}: {result.stderr.decode()}")
        for problem in map(json.loads, result.stdout.splitlines()):
            if problem["severity"] == "error":
                text = f"{problem['line']}: {problem['message']}"
                errors.setdefault(Path(problem["file"]).resolve(), text)
    return errors


def main(binary: str, checkout: str, *folders: str) -> bool:
    with_code = [
        name for name, why in read_list("exceptions.txt").items() if why == "embedded code"
    ]
    known = read_list("false_errors.txt")
    grammars = whole = examples = accepted = surprises = 0
    for name in folders or with_code:
        subject = describe(Path(checkout) / name)
        if not subject.examples:
            continue
        errors = first_errors(binary, subject.grammar, subject.start, subject.examples)
        count = len(subject.examples)
        grammars += 1
        whole += not errors
        examples += count
        accepted += count - len(errors)
        is_surprise = bool(errors) != (name in known)
        surprises += is_surprise
        if errors or is_surprise:
            print(f"{'FAILED ' if is_surprise else ''}{name}: {count - len(errors)} of {count}")
        for path, error in list(errors.items())[: 10 if is_surprise else 0]:
            print(f"  {path}:{error}")
    print(f"{whole} of {grammars} grammars accept all their examples: {accepted} of {examples}")
    return surprises == 0 and grammars > 0


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    sys.exit(0 if main(*sys.argv[1:]) else 1)
