"""Each check prints its figures, and is true if it met its target."""

import ast
import io
import itertools
import json
import os
import random
import re
import subprocess
import sys
import sysconfig
import tokenize
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from tools import (
    SCRATCH,
    damage_bytes,
    damage_token,
    in_batches,
    inkling_error_counts,
    inkling_tokens,
    save,
)

ONE_ERROR_TARGET = 0.8
ZIG_PIECES = [
    *(bytes([byte]) for byte in b"\0\t\r\n\x01\x7f\xff\"'\\@$#/.*e+1"),
    *(b"", b"\r\n", b"//", b"///", b"//!", b"////", b"\\\\", b'@"', b".**", b"1.", "é".encode()),
]
JSON_PIECES = [b"", *(bytes([byte]) for byte in b'\0\t\n\x0c\x7f"\\/{}[],:-+.0eEu '), "é".encode()]


def report_equal(
    title: str, paths: Sequence[Path], expected: Iterable[list[Any]], actual: Iterable[list[Any]]
) -> bool:
    differing = tokens = 0
    for path, theirs, ours in zip(paths, expected, actual, strict=True):
        tokens += len(theirs)
        if theirs != ours:
            differing += 1
            pair = next(pair for pair in itertools.zip_longest(theirs, ours) if pair[0] != pair[1])
            print(f"  {path}: expected {pair[0]}, got {pair[1]}"[:300])
    print(f"{title}: {len(paths) - differing} of {len(paths)} files equal, {tokens} tokens")
    return differing == 0 and tokens > 0


def report_verdicts(title: str, paths: Sequence[Path], valid: list[bool], errors: list[int]) -> int:
    """Returns how many verdicts differ."""
    differing = [row for row in zip(paths, valid, errors, strict=True) if row[1] != (row[2] == 0)]
    for path, is_valid, count in differing:
        print(f"  {path}: {'valid' if is_valid else 'invalid'}, but has {count} errors")
    print(
        f"{title}: {len(paths) - len(differing)} of {len(paths)} verdicts equal,"
        f" {valid.count(False)} files invalid"
    )
    return len(differing)


def report_one_error(title: str, valid: list[bool], errors: list[int]) -> bool:
    counts = [count for is_valid, count in zip(valid, errors, strict=True) if not is_valid]
    share = counts.count(1) / len(counts)
    print(f"{title}: exactly one error in {counts.count(1)} of {len(counts)} ({share:.1%})")
    return share >= ONE_ERROR_TARGET


@cache
def zig_library() -> list[Path]:
    """Also builds the oracle."""
    zig = os.environ["ZIG"]
    settings = subprocess.check_output([zig, "env"], text=True)
    library = re.search(r'\.std_dir = "(.*)"', settings)
    if not library or '.version = "0.15.2"' not in settings:
        raise SystemExit(f"{zig} is not Zig 0.15.2")
    SCRATCH.mkdir(parents=True, exist_ok=True)
    source = Path(__file__).with_name("zig_oracle.zig")
    subprocess.run([zig, "build-exe", "--cache-dir", "zig-cache", source], cwd=SCRATCH, check=True)
    return sorted(Path(library[1]).resolve().rglob("*.zig"))


def ask_zig(question: str, paths: Sequence[Path]) -> Iterator[list[int]]:
    for batch in in_batches(paths):
        for line in subprocess.check_output(
            [SCRATCH / "zig_oracle", question, *batch]
        ).splitlines():
            yield [int(word) for word in line.split()]


def zig_tokens(paths: Sequence[Path]) -> Iterator[list[tuple[int, int, int]]]:
    for numbers in ask_zig("tokens", paths):
        yield list(zip(numbers[0::3], numbers[1::3], numbers[2::3], strict=True))


def check_zig_tokens() -> bool:
    def compare(title: str, paths: Sequence[Path]) -> bool:
        ours = (
            [
                (t["start"], t["end"], "error" in t)
                for t in tokens
                if "error" in t or not t["trivia"]
            ]
            for tokens in inkling_tokens("zig", paths)
        )
        return report_equal(title, paths, zig_tokens(paths), ours)

    def damaged(path: Path) -> bytes:
        text = path.read_bytes()[:20_000]
        for _ in range(1 + len(text) // 50):
            text = damage_bytes(text, ZIG_PIECES, rng)
        return text

    rng = random.Random(1)
    library = zig_library()
    scraps = (b"".join(rng.choices(ZIG_PIECES, k=rng.randint(1, 8))) for _ in range(5000))
    return all(
        [
            compare("zig tokens, standard library", library),
            compare("zig tokens, damaged copies", save("zig-bytes", map(damaged, library))),
            compare("zig tokens, random scraps", save("zig-scraps", scraps)),
        ]
    )


def check_zig_syntax() -> bool:
    library = zig_library()
    valid = [answer == [0] for answer in ask_zig("verdict", library)]
    errors = inkling_error_counts("zig", library)
    return report_verdicts("zig syntax, standard library", library, valid, errors) == 0


def check_zig_errors() -> bool:
    rng = random.Random(2)
    originals = [path for path in zig_library() if 0 < path.stat().st_size < 30_000]
    texts = (
        damage_token(path.read_bytes(), [token[:2] for token in tokens], rng)
        for path, tokens in zip(originals, zig_tokens(originals), strict=True)
        for _ in range(8 if tokens else 0)
    )
    paths = save("zig-token", texts)
    valid = [answer == [0] for answer in ask_zig("verdict", paths)]
    errors = inkling_error_counts("zig", paths)
    # Zig splits its checks between its parser and later stages, so not every verdict can agree.
    report_verdicts("zig, one token damaged", paths, valid, errors)
    return report_one_error("zig, one token damaged", valid, errors)


def python_tokens(path: Path) -> list[tuple[str, str]]:
    tokens: list[tuple[str, str]] = []
    for token in tokenize.tokenize(io.BytesIO(path.read_bytes()).readline):
        if token.type == tokenize.ERRORTOKEN and (tokens[-1][1] + token.string).isidentifier():
            # The module cuts a name at a combining mark. The compiler does not, and neither do we.
            tokens[-1] = ("NAME", tokens[-1][1] + token.string)
            print(f"  {path}: joined a name that tokenize cuts, {ascii(tokens[-1][1])}")
        elif token.type not in (tokenize.ENCODING, tokenize.NL, tokenize.ENDMARKER):
            text = "" if token.type == tokenize.INDENT else token.string
            tokens.append((tokenize.tok_name[token.type], text))
    return tokens


def as_python_token(token: dict[str, Any]) -> tuple[str, str]:
    kind, text = token["kind"], token["text"]
    if "error" in token:
        return ("ERRORTOKEN", text)
    if kind == text and not kind.isupper():
        return ("NAME" if text.isalpha() else "OP", text)
    return (kind, text)


def is_python(source: bytes) -> bool:
    try:
        ast.parse(source)
    except (SyntaxError, ValueError):
        return False
    return True


def valid_python_sources() -> Iterator[bytes]:
    """As UTF-8 with LF. A file that declares another encoding is converted."""
    if sys.version_info[:2] != (3, 11):
        raise SystemExit("the python checks need Python 3.11 as python3")
    warnings.simplefilter("ignore")
    for path in sorted(Path(sysconfig.get_path("stdlib")).rglob("*.py")):
        if "site-packages" in path.parts:
            continue
        data = path.read_bytes()
        if not is_python(data):
            continue
        encoding, _ = tokenize.detect_encoding(io.BytesIO(data).readline)
        if not encoding.startswith("utf-8"):
            data = re.sub(r"coding[:=]", "was in", data.decode(encoding), count=1).encode()
        yield data.replace(b"\r\n", b"\n")


def check_python() -> bool:
    def compare(title: str, paths: Sequence[Path]) -> bool:
        ours = ([as_python_token(t) for t in tokens] for tokens in inkling_tokens("python", paths))
        return report_equal(title, paths, map(python_tokens, paths), ours)

    sources = list(valid_python_sources())
    with_crlf = (source.replace(b"\n", b"\r\n") for source in sources)
    return all(
        [
            compare("python tokens, LF", save("python-lf", sources)),
            compare("python tokens, CRLF", save("python-crlf", with_crlf)),
        ]
    )


def check_python_syntax() -> bool:
    """The rules leave some mistakes to the compiler, so only a false error misses the target."""
    rng = random.Random(4)
    sources = list(valid_python_sources())
    library = save("python-lf", sources)
    errors = inkling_error_counts("python", library)
    differing = report_verdicts("python syntax", library, [True] * len(library), errors)

    token = re.compile(rb"\w+|[^\w\s]")
    small = [source for source in sources if 100 < len(source) < 10_000]
    texts = [
        damage_token(source, [m.span() for m in token.finditer(source)], rng)
        for source in small
        for _ in range(8)
    ]
    paths = save("python-token", texts)
    valid = [is_python(text) for text in texts]
    errors = inkling_error_counts("python", paths)
    report_verdicts("python, one token damaged", paths, valid, errors)
    return differing == 0 and not any(itertools.compress(errors, valid))


def random_json(rng: random.Random, depth: int) -> Any:
    if depth > 0 and rng.random() < 0.15 * depth + 0.25:
        values = [random_json(rng, depth - 1) for _ in range(rng.randrange(6))]
        return values if rng.random() < 0.4 else {f"k{i}": v for i, v in enumerate(values)}
    return rng.choice([0, -12, 3.5, 1e-30, True, False, None, "", "text", 'a "b"\\\n', "é🦊"])


def is_json(text: bytes) -> bool:
    try:
        json.loads(text.decode(errors="replace"))
    except ValueError:
        return False
    return True


def check_json() -> bool:
    rng = random.Random(3)
    originals = [
        json.dumps(
            random_json(rng, 5), indent=rng.choice((None, 2)), ensure_ascii=n % 2 == 0
        ).encode()
        for n in range(3000)
    ]
    token = re.compile(rb'"(?:[^"\\]|\\.)*"|[\w.+-]+|\S')
    by_byte = [damage_bytes(text, JSON_PIECES, rng) for text in originals]
    by_token = [
        damage_token(text, [m.span() for m in token.finditer(text)], rng) for text in originals
    ]
    texts = by_byte + by_token
    paths = save("json", texts)
    valid = [is_json(text) for text in texts]
    errors = inkling_error_counts("json", paths)
    return all(
        [
            report_verdicts("json, damaged", paths, valid, errors) == 0,
            report_one_error(
                "json, one token damaged", valid[len(by_byte) :], errors[len(by_byte) :]
            ),
        ]
    )


CHECKS: dict[str, Callable[[], bool]] = {
    "zig-tokens": check_zig_tokens,
    "zig-syntax": check_zig_syntax,
    "zig-errors": check_zig_errors,
    "python": check_python,
    "python-syntax": check_python_syntax,
    "json": check_json,
}

if __name__ == "__main__":
    names = sys.argv[1:] or list(CHECKS)
    if unknown := [name for name in names if name not in CHECKS]:
        raise SystemExit(f"unknown check {unknown[0]}; the checks are {', '.join(CHECKS)}")
    missed = [name for name in names if not CHECKS[name]()]
    sys.exit(f"missed the target: {', '.join(missed)}" if missed else 0)
