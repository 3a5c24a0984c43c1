"""Usage: make_mistakes.py, in the folder that bench/run has put the peers in.

Writes mistakes_LANGUAGE.tsv for Zig, Python and JSON. Each line is one edit that makes a valid file
invalid: the kind of mistake, the file, the bytes replaced (start and end), where the opener that it
leaves unclosed starts (or else the edit's start), and the new text. Tokens and verdicts come from
each language's own tools, never from Inkling.
"""

import ast
import io
import itertools
import json
import keyword
import random
import re
import subprocess
import tokenize
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

MISTAKES_OF_EACH_KIND = 200
SMALLEST_FILE = 500
ZIG_KEYWORDS = b"""addrspace align allowzero and anyframe anytype asm break callconv catch comptime
    const continue defer else enum errdefer error export extern fn for if inline linksection noalias
    noinline nosuspend opaque or orelse packed pub resume return struct suspend switch test
    threadlocal try union unreachable var volatile while""".split()


class Token(NamedTuple):
    start: int
    text: bytes

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class Edit(NamedTuple):
    start: int
    end: int
    opener: int
    text: bytes = b""


@dataclass(frozen=True)
class Language:
    name: str
    files: list[Path]
    largest_file: int
    keywords: list[bytes]
    # Without comments and layout.
    tokens: Callable[[Path], list[Token]]
    is_valid: Callable[[bytes], bool]
    is_terminator: Callable[[bytes, Token], bool]


def ask_zig(question: str, path: Path) -> list[int]:
    return [int(word) for word in subprocess.check_output(["./zig_oracle", question, path]).split()]


def zig_tokens(path: Path) -> list[Token]:
    text, numbers = path.read_bytes(), ask_zig("tokens", path)
    tokens = (Token(start, text[start:end]) for start, end in zip(numbers[0::3], numbers[1::3]))
    return [token for token in tokens if not token.text.startswith(b"//")]


def is_zig(text: bytes) -> bool:
    Path("mistaken.zig").write_bytes(text)
    return ask_zig("verdict", Path("mistaken.zig")) == [0]


def python_tokens(path: Path) -> list[Token]:
    lines = path.read_bytes().splitlines(keepends=True)
    line_starts = [0, *itertools.accumulate(map(len, lines))]
    tokens = []
    for token in tokenize.tokenize(io.BytesIO(b"".join(lines)).readline):
        if token.type in (tokenize.NAME, tokenize.NUMBER, tokenize.STRING, tokenize.OP):
            line, column = token.start
            before = lines[line - 1].decode()[:column].encode()
            tokens.append(Token(line_starts[line - 1] + len(before), token.string.encode()))
    return tokens


def json_tokens(path: Path) -> list[Token]:
    matches = re.finditer(rb'"(?:[^"\\]|\\.)*"|[\w.+-]+|\S', path.read_bytes())
    return [Token(match.start(), match[0]) for match in matches]


def accepted_by(parse: Callable[[bytes], object]) -> Callable[[bytes], bool]:
    def is_valid(text: bytes) -> bool:
        try:
            parse(text)
        except (SyntaxError, ValueError):
            return False
        return True

    return is_valid


def misspelt(word: bytes, rng: random.Random) -> bytes:
    """With a letter lost, a letter doubled, or two letters swapped."""
    at = rng.randrange(len(word) - 1)
    first, second = word[at : at + 1], word[at + 1 : at + 2]
    middle = rng.choice((first, second, first + first + second, second + first))
    return word[:at] + middle + word[at + 2 :]


def possible_edits(
    kind: str, language: Language, text: bytes, tokens: list[Token], rng: random.Random
) -> Iterator[Edit]:
    openers = []
    strays = [token.text for token in tokens if not re.search(rb"^\\\\|[\t\r\n]", token.text)]
    for token in tokens:
        start, end = token.start, token.end
        match kind:
            case "closer" if token.text in (b"(", b"[", b"{"):
                openers.append(start)
            case "closer" if token.text in (b")", b"]", b"}"):
                yield Edit(start, end, openers.pop())
            case "terminator" if language.is_terminator(text, token):
                yield Edit(start, end, start)
            case "comma" if token.text == b",":
                yield Edit(start, end, start)
            case "quote" if quote := re.match(rb"[\w@]*['\"]", token.text):
                yield Edit(start + quote.end() - 1, start + quote.end(), start)
                yield Edit(end - 1, end, start)
            case "keyword" if token.text in language.keywords:
                yield Edit(start, end, start, misspelt(token.text, rng))
            case "stray":
                yield Edit(start, start, start, rng.choice(strays) + b" ")


def write_mistakes(language: Language) -> None:
    sized = [f for f in language.files if SMALLEST_FILE < f.stat().st_size < language.largest_file]
    # Tree-sitter must start from no errors too.
    accepted = subprocess.check_output(["./tree_sitter", "accepts", language.name, *sized])
    files = [Path(line) for line in accepted.decode().splitlines()]
    files = [path for path in files if language.is_valid(path.read_bytes())]
    tokens_of = cache(language.tokens)
    rows = []
    for kind in ("closer", "terminator", "comma", "quote", "keyword", "stray"):
        rng = random.Random(f"{language.name} {kind}")
        made: set[tuple[Path, Edit]] = set()
        while len(made) < MISTAKES_OF_EACH_KIND:
            path = rng.choice(files)
            text = path.read_bytes()
            edits = list(possible_edits(kind, language, text, tokens_of(path), rng))
            if not edits:
                continue
            edit = rng.choice(edits)
            if not language.is_valid(text[: edit.start] + edit.text + text[edit.end :]):
                made.add((path, edit))
        for path, (start, end, opener, new_text) in sorted(made):
            rows.append(f"{kind}\t{path}\t{start}\t{end}\t{opener}\t{new_text.decode()}\n")
    Path(f"mistakes_{language.name}.tsv").write_text("".join(rows), encoding="utf-8")


def listed(path: str) -> list[Path]:
    return [Path(line) for line in Path(path).read_text().splitlines()]


def nested_json_files() -> list[Path]:
    """The indented files of the peers' packages that go at least two levels deep."""
    paths = sorted(Path("node_modules").resolve().rglob("[!.]*.json"))
    return [path for path in paths if re.search(rb'\n[ \t]+".*[{[]\n', path.read_bytes())]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for each in (
        Language(
            name="zig",
            files=listed("zig_files.txt"),
            largest_file=40_000,
            keywords=ZIG_KEYWORDS,
            tokens=zig_tokens,
            is_valid=is_zig,
            is_terminator=lambda _, token: token.text == b";",
        ),
        Language(
            name="python",
            files=listed("python_files.txt"),
            largest_file=40_000,
            keywords=[word.encode() for word in keyword.kwlist],
            tokens=python_tokens,
            is_valid=accepted_by(ast.parse),
            is_terminator=lambda text, token: text.startswith(b":\n", token.start),
        ),
        Language(
            name="json",
            files=nested_json_files(),
            largest_file=200_000,
            keywords=[b"true", b"false", b"null"],
            tokens=json_tokens,
            is_valid=accepted_by(json.loads),
            is_terminator=lambda _, token: token.text == b":",
        ),
    ):
        write_mistakes(each)
