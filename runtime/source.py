"""The one place where input becomes bytes and text: compression, encodings, line ends and size limits."""

from __future__ import annotations

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePath
from typing import BinaryIO

from .errors import InputError, OptionError, log
from .files import PathLike, why_refused
from .spelling import Mention

MAX_BYTES = 2 * 1024**3
# Real tables and annotation files shrink 5 to 30 times; a file made to exhaust memory, about 1,000 times.
MAX_EXPANSION = 200
FREE_EXPANSION_BYTES = 32 * 1024**2

_GZIP = b"\x1f\x8b"
_CHUNK = 4 * 1024**2
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
_FENCED = re.compile(rb"\s*```\w*(\n.*\n)```\s*", re.DOTALL)
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(eq=False)
class Source:
    """An input file's content, with what was noticed while reading it."""

    name: str
    stored: bytes = field(repr=False)
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)
    warnings: int = 0
    quiet: bool = False
    # For files whose names are plain ASCII, where a foreign code page can only garble a description.
    any_code_page: bool = False

    @classmethod
    def open(cls, path: PathLike, encoding: str | None = None) -> Source:
        """Read a file, or standard input if the path is ``-``."""
        name = os.fspath(path)
        if name == "-":
            return cls("standard input", _joined(_pieces(sys.stdin.buffer), "standard input"), encoding)
        try:
            with Path(name).expanduser().open("rb") as stream:
                size = os.fstat(stream.fileno()).st_size  # 0 for a pipe
                check_size(name, size)
                return cls(name, stream.read(size) if size else _joined(_pieces(stream), name), encoding)
        except FileNotFoundError:
            raise InputError(f"There is no file {name}. Check its name and folder.") from None
        except OSError as error:
            raise InputError(f"Cannot read {name}: {why_refused(Path(name).expanduser(), error)}") from None

    @property
    def _plain_path(self) -> PurePath:
        return PurePath(re.sub(r"(?i)\.gz$", "", self.name))

    @property
    def suffix(self) -> str:
        """The suffix in lower case, looking past ``.gz``."""
        return self._plain_path.suffix.lower()

    @property
    def stem(self) -> str:
        return self._plain_path.stem

    @cached_property
    def data(self) -> bytes:
        """The content, decompressed."""
        return _joined(self.chunks(), self.name) if self.stored.startswith(_GZIP) else self.stored

    def chunks(self) -> Iterator[bytes]:
        """The decompressed content in pieces, for a reader that keeps little of a very large file."""
        stored = io.BytesIO(self.stored)
        stream = gzip.GzipFile(fileobj=stored) if self.stored.startswith(_GZIP) else stored
        try:
            for chunk in _pieces(stream):
                check_expansion(self.name, stream.tell(), stored.tell())
                yield chunk
        except (OSError, EOFError, zlib.error) as error:
            raise self.error(f"the gzip data is damaged or cut short ({error}). Download it again.") from None

    @cached_property
    def utf8(self) -> bytes:
        """The content as UTF-8 with ``\\n`` line ends and no byte-order mark."""
        data = self._transcoded().removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
        if b"\0" in data:
            raise self.error("this is not a text file, or it is damaged (it holds NUL bytes).")
        if b"\r" in data:
            data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        fenced = _FENCED.fullmatch(data)  # pasted from a chat or a README
        return fenced[1] if fenced else data

    @cached_property
    def text(self) -> str:
        return self.utf8.decode()

    def note(self, sentence: str) -> None:
        """Record something that was found or guessed, for ``cytolayout info``."""
        self.notes.append(sentence)

    def warn(self, sentence: str) -> None:
        """Record something that the user should hear of without asking."""
        self.note(sentence)
        self.warnings += 1
        if not self.quiet:
            log.warning("%s: %s", self.name, sentence)

    def error(self, cause: str, line: int | None = None) -> InputError:
        """Make the error for a fault in this file."""
        return InputError(f"{self.name}{'' if line is None else f', line {line}'}: {cause}")

    def _transcoded(self) -> bytes:
        data = self.data
        encoding = self.encoding or _marked_encoding(data)
        if encoding:
            try:
                return data.decode(encoding).encode()
            except LookupError:
                raise OptionError(
                    f"Unknown encoding {encoding!r} for {self.name}. Try utf-8, cp1252 or shift_jis."
                ) from None
            except UnicodeError as error:
                raise self.error(f"the text is not valid {encoding} ({error}).") from None
        try:
            if not data.isascii():
                data.decode()
        except UnicodeDecodeError as error:
            return self._from_code_page(data, data.count(b"\n", 0, error.start) + 1)
        return data

    def _from_code_page(self, data: bytes, line: int) -> bytes:
        """Read the bytes that are not UTF-8 as Western European, unless they form whole words."""
        if b"\0" in data:
            return data
        text = data.decode(errors="surrogateescape")
        strays = len(_STRAY_BYTE.findall(text))
        if len(data) - len(text) < strays:  # then what looks like UTF-8 is chance
            text = data.decode("ascii", "surrogateescape")
        if not self.any_code_page and (word := re.search(f"{_STRAY_BYTE.pattern}{{4}}", text)):
            raise self.error(
                f"the text is neither Unicode nor Western European. Name it with {Mention('encoding')}, "
                "such as cp1251, gbk, "
                "shift_jis or cp949; or save it as UTF-8.",
                text.count("\n", 0, word.start()) + 1,
            )
        self.warn(
            f"Line {line} is not UTF-8; read as Western European. If names look wrong, give {Mention('encoding')}."
        )
        return text.translate(_WESTERN).encode()


def check_expansion(name: str, size: int, packed_size: int) -> None:
    """Refuse content that was packed too tightly to be real data."""
    if size > max(FREE_EXPANSION_BYTES, MAX_EXPANSION * packed_size):
        raise InputError(
            f"{name} unpacks to more than {MAX_EXPANSION} times its size, which is past the limit. "
            "If you trust it, unpack it yourself and give the result."
        )


def check_size(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{name} is past the limit of {MAX_BYTES // 1024**3} GiB. Filter or split it first.")


def _pieces(stream: BinaryIO | gzip.GzipFile) -> Iterator[bytes]:
    while chunk := stream.read(_CHUNK):
        yield chunk


def _joined(chunks: Iterable[bytes], name: str) -> bytes:
    content = io.BytesIO()
    for chunk in chunks:
        content.write(chunk)
        check_size(name, content.tell())
    return content.getvalue()


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", data[:200])
    if declared and not declared[1].lower().startswith((b"utf", b"us-ascii")):
        return declared[1].decode()
    # Without a mark, UTF-16 shows as a zero in every other byte of mostly Latin text.
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
