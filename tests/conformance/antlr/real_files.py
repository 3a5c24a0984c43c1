"""Usage: python3 tests/conformance/antlr/real_files.py INKLING_BINARY GRAMMARS_V4 LANGUAGE FOLDER

Compares a grammar of grammars-v4 with its language's own tool, on a seeded sample of the files
below FOLDER, and on copies of them with one token deleted, doubled or replaced. The languages are
python, python3, javascript, lua and go. They need Python 3.11, node, luac5.4 and gofmt on PATH.
"""

import ast
import random
import re
import subprocess
import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from examples import first_errors

SCRATCH = Path(__file__).resolve().parents[3] / "build" / "conformance" / "real_files"
SAMPLE_SIZE = 300
LARGEST_FILE = 50_000
ACCEPTED_TARGET = 0.99
REFUSED_TARGET = 0.95
# Near enough to a token in all of these languages.
TOKEN = re.compile(rb"\w+|[^\w\s]")

# It prints each path that compiles as a CommonJS or an ECMAScript module, and runs none.
NODE_CHECK = """
const fs = require("fs"), vm = require("vm");
const compiles = (make) => { try { make(); return true; } catch { return false; } };
for (const path of process.argv.slice(1)) {
  const text = fs.readFileSync(path, "utf8");
  if (compiles(() => vm.compileFunction(text)) || compiles(() => new vm.SourceTextModule(text)))
    console.log(path);
}
"""


def python_accepts(path: Path) -> bool:
    with warnings.catch_warnings(action="ignore"):
        try:
            ast.parse(path.read_bytes())
        except (SyntaxError, ValueError):
            return False
    return True


def by_python(paths: list[Path]) -> list[Path]:
    return list(filter(python_accepts, paths))


def by_node(paths: list[Path]) -> list[Path]:
    command = ["node", "--experimental-vm-modules", "-e", NODE_CHECK, *map(str, paths)]
    printed = subprocess.run(command, capture_output=True, check=True, text=True).stdout
    return list(map(Path, printed.splitlines()))


def by_command(*command: str) -> Callable[[list[Path]], list[Path]]:
    return lambda paths: [
        path
        for path in paths
        if subprocess.run([*command, path], capture_output=True).returncode == 0
    ]


@dataclass
class Language:
    grammar: str
    start: str
    suffixes: tuple[str, ...]
    accepted_by_tool: Callable[[list[Path]], list[Path]]


LANGUAGES = {
    "python": Language("python/python3_14/PythonParser.g4", "file_input", (".py",), by_python),
    "python3": Language("python/python3/Python3Parser.g4", "file_input", (".py",), by_python),
    "javascript": Language(
        "javascript/javascript/JavaScriptParser.g4", "program", (".js",), by_node
    ),
    "lua": Language("lua/LuaParser.g4", "start_", (".lua", ".nse"), by_command("luac5.4", "-p")),
    "go": Language("golang/GoParser.g4", "sourceFile", (".go",), by_command("gofmt", "-l")),
}


def damage(text: bytes, seeded: random.Random) -> bytes:
    tokens = list(TOKEN.finditer(text))
    if not tokens:
        return text
    token = seeded.choice(tokens)
    new = seeded.choice([b"", token[0] + b" " + token[0], seeded.choice(tokens)[0]])
    return text[: token.start()] + new + text[token.end() :]


def report(title: str, total: int, misses: list[str], target: float) -> bool:
    for miss in misses:
        print(f"  {miss}")
    share = 1 - len(misses) / total if total else 0
    print(f"{title}: {total - len(misses)} of {total}, {share:.1%}")
    return share >= target


def main(binary: str, checkout: str, name: str, folder: str) -> bool:
    language = LANGUAGES[name]
    grammar = Path(checkout) / language.grammar
    seeded = random.Random(1)
    paths = sorted(
        path
        for path in Path(folder).resolve().rglob("*")
        if path.suffix in language.suffixes
        and path.is_file()
        and not path.is_symlink()
        and path.stat().st_size <= LARGEST_FILE
        and "site-packages" not in path.parts
    )
    valid = language.accepted_by_tool(seeded.sample(paths, min(len(paths), SAMPLE_SIZE)))
    errors = first_errors(binary, grammar, language.start, valid)
    misses = [f"{path}:{error}" for path, error in errors.items()]
    accepts = report(f"{name}, valid files accepted", len(valid), misses, ACCEPTED_TARGET)

    # The copies are left under build/, so that a difference can be looked into.
    (SCRATCH / name).mkdir(parents=True, exist_ok=True)
    sources = {}
    for number, path in enumerate(2 * [path for path in valid if path not in errors]):
        copy = SCRATCH / name / f"{number}{path.suffix}"
        copy.write_bytes(damage(path.read_bytes(), seeded))
        sources[copy] = path
    broken = sorted(set(sources) - set(language.accepted_by_tool(list(sources))))
    errors = first_errors(binary, grammar, language.start, broken)
    misses = [f"{copy} from {sources[copy]}" for copy in broken if copy not in errors]
    return report(f"{name}, broken files refused", len(broken), misses, REFUSED_TARGET) and accepts


if __name__ == "__main__":
    if len(sys.argv) != 5 or sys.argv[3] not in LANGUAGES:
        sys.exit(__doc__)
    sys.exit(0 if main(*sys.argv[1:]) else 1)
