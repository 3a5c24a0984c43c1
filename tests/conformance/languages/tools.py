"""Runs Inkling on files, and damages files in seeded ways."""

import json
import os
import random
import re
import subprocess
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

GRAMMARS = Path(__file__).resolve().parents[3] / "grammars"
SCRATCH = GRAMMARS.parent / "build" / "conformance"
FILES_PER_CALL = 100


def in_batches(paths: Sequence[Path]) -> Iterator[Sequence[Path]]:
    for start in range(0, len(paths), FILES_PER_CALL):
        yield paths[start : start + FILES_PER_CALL]


def save(folder: str, texts: Iterable[bytes]) -> list[Path]:
    """The files are left under build/, so that a difference can be looked into."""
    (SCRATCH / folder).mkdir(parents=True, exist_ok=True)
    paths = []
    for number, text in enumerate(texts):
        paths.append(SCRATCH / folder / str(number))
        paths[-1].write_bytes(text)
    return paths


def run_inkling(command: list[str], language: str, paths: Sequence[Path]) -> bytes:
    grammar = GRAMMARS / f"{language}.inkling"
    result = subprocess.run(
        [os.environ["INKLING"], *command, "--grammar", grammar, *paths], capture_output=True
    )
    if result.returncode not in (0, 1):
        raise SystemExit(f"inkling exited with {result.returncode}: {result.stderr.decode()}")
    return result.stdout


def inkling_tokens(language: str, paths: Sequence[Path]) -> Iterator[list[dict[str, Any]]]:
    for batch in in_batches(paths):
        by_file: dict[str, list[dict[str, Any]]] = {str(path): [] for path in batch}
        lines = run_inkling(["tokenize", "--format", "jsonl"], language, batch).splitlines()
        for token in json.loads(b"[" + b",".join(lines) + b"]"):
            by_file[token.get("file", str(batch[0]))].append(token)
        yield from by_file.values()


def inkling_error_counts(language: str, paths: Sequence[Path]) -> list[int]:
    counts: Counter[bytes] = Counter()
    for batch in in_batches(paths):
        report = run_inkling(["check"], language, batch)
        counts.update(re.findall(rb"^(/.*?):\d+:\d+: error: ", report, re.MULTILINE))
    return [counts[bytes(path)] for path in paths]


def damage_bytes(text: bytes, pieces: Sequence[bytes], rng: random.Random) -> bytes:
    """Replaces up to three bytes with one of the pieces."""
    start = rng.randrange(len(text) + 1)
    return text[:start] + rng.choice(pieces) + text[start + rng.choice((0, 0, 1, 3)) :]


def damage_token(text: bytes, bounds: Sequence[tuple[int, int]], rng: random.Random) -> bytes:
    """Deletes a token, replaces it, or inserts one before it. New tokens come from the same file."""
    start, end = rng.choice(bounds)
    other = text[slice(*rng.choice(bounds))]
    # A doc comment or a line of a multi-line string would swallow the rest of the line.
    other += b"\n" if other.startswith((b"//", b"\\")) else b" "
    replacement = rng.choice((b"", other, other + text[start:end]))
    return text[:start] + b" " + replacement + text[end:]
