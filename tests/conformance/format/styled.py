"""Usage: python3 tests/conformance/format/styled.py INKLING_BINARY zig|lua FOLDER

Formats files that another formatter has laid out, as they are and with no indentation, and counts
the lines that come out as they were.
"""

import difflib
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

# The lines inside Lua's long strings and comments are part of a token, and keep their margins.
MARGIN = {
    "zig": re.compile(rb"(?m)()^[ \t]+"),
    "lua": re.compile(
        rb"""(?m)((?:--)?\[(=*)\[(?s:.*?)\]\2\]|--.*|(["'])(?:\\(?s:.)|.)*?\3)|^[ \t]+"""
    ),
}
# A file with no indentation cannot show its own. Zig's is in its grammar.
EDITOR_CONFIG = "root = true\n[*.lua]\nindent_style = space\nindent_size = 2\n"


def lines_kept(original: bytes, result: bytes) -> int:
    before, after = original.splitlines(), result.splitlines()
    if len(before) == len(after):
        return sum(one == other for one, other in zip(before, after))
    return sum(
        block.size for block in difflib.SequenceMatcher(None, before, after).get_matching_blocks()
    )


def share_kept(
    binary: str, language: str, texts: list[bytes], spoil: Callable[[bytes], bytes]
) -> float:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, ".editorconfig").write_text(EDITOR_CONFIG)
        paths = [Path(folder, f"{index}.{language}") for index in range(len(texts))]
        for path, text in zip(paths, texts):
            path.write_bytes(spoil(text))
        subprocess.run([binary, "format", folder], check=True)
        kept = sum(lines_kept(text, path.read_bytes()) for path, text in zip(paths, texts))
    return kept / sum(len(text.splitlines()) for text in texts)


def main(binary: str, language: str, folder: str) -> bool:
    # Neovim generates what is in _meta, and does not format it.
    paths = [path for path in Path(folder).rglob(f"*.{language}") if "_meta" not in path.parts]
    texts = [path.read_bytes() for path in sorted(paths)]
    unchanged = share_kept(binary, language, texts, lambda text: text)
    restored = share_kept(binary, language, texts, lambda text: MARGIN[language].sub(rb"\1", text))
    lines = sum(len(text.splitlines()) for text in texts)
    print(f"{language}: {len(texts)} files, {lines} lines")
    print(f"  unchanged: {unchanged:.2%} (target 99%)")
    print(f"  restored with no indentation: {restored:.2%} (target 98%)")
    return unchanged >= 0.99 and restored >= 0.98


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    sys.exit(0 if main(*sys.argv[1:]) else 1)
