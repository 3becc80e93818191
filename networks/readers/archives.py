"""Zip archives, which are read in memory and within the limits on unpacked size."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import replace

from ...runtime.errors import did_you_mean, examples, quoted
from ...runtime.source import Source, check_expansion, check_size
from ...runtime.spelling import Mention

_HIDDEN = re.compile(r"(?:^|/)(?:__MACOSX/|\.[^./]|~\$|Thumbs\.db$|desktop\.ini$)|/$")
_PAPERWORK = re.compile(
    r"(?i)(?:^|[/._ -])(?:read_?me|licen[cs]e|copying|citation|changelog|manifest|md5sums?)(?![a-z])[^/]*$"
    r"|\.(?:md|pdf|html?|docx?|rtf|png|jpe?g|svg|md5|bib)$"
)
_SESSION_PART = re.compile(r"[^/]*/(?:cysession\.xml|[\d.]+\.version)")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OSError)


class Archive:
    """``names`` are its files, without those that an operating system adds."""

    def __init__(self, source: Source) -> None:
        self.source, self._unpacked = source, 0
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(source.data))
        except _DAMAGE as error:
            raise self._damaged(error) from None
        self.names = [name for name in self._zip.namelist() if not _HIDDEN.search(name)]

    @property
    def kind(self) -> str:
        """``workbook``, ``session`` or ``zip``."""
        if any(name.startswith("xl/") for name in self.names):
            return "workbook"
        return "session" if any(map(_SESSION_PART.fullmatch, self.names)) else "zip"

    def size_of(self, name: str) -> int:
        return self._zip.getinfo(name).file_size

    def member(self, name: str) -> Source:
        """One file, whose notes are the archive's. All that is taken out counts toward the limits together."""
        info = self._zip.getinfo(name)
        if info.flag_bits & 1 or info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise self.source.error(f"{quoted(name)} has a password or an unusual compression. Unpack it yourself.")
        self._count(info.file_size)
        try:
            with self._zip.open(info) as stream:
                content = stream.read(info.file_size + 1)  # with no size, a false one would not stop the unpacking
        except _DAMAGE as error:
            raise self._damaged(error) from None
        member = replace(self.source, name=f"{self.source.name}/{name}", stored=content)
        if content.startswith(b"\x1f\x8b"):
            for chunk in member.chunks():
                self._count(len(chunk))
        if is_zip(member):
            self._count(sum(inner.file_size for inner in Archive(member)._zip.infolist()))
        return member

    def _count(self, size: int) -> None:
        self._unpacked += size
        check_size(self.source.name, self._unpacked)
        check_expansion(self.source.name, self._unpacked, len(self.source.stored))

    def _damaged(self, error: Exception) -> Exception:
        return self.source.error(f"the archive is damaged or cut short ({error}). Download or save it again.")


def is_zip(source: Source) -> bool:
    return source.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def zip_kind(source: Source) -> str | None:
    """``workbook``, ``session``, ``zip``, or ``None`` for what is no archive."""
    return Archive(source).kind if is_zip(source) else None


def unpacked(source: Source, pick: str | None = None, can_pick: bool = False) -> Source:
    """The one file of data in a plain zip archive. Any other source is returned as it is."""
    if not next(source.chunks(), b"").startswith(b"PK") or zip_kind(source) != "zip":
        return source
    archive = Archive(source)
    names = [name for name in archive.names if not _PAPERWORK.search(name)]
    if pick is not None:
        names = [archive.names[picked(source, archive.names, pick, "file")]]
    if not names:
        raise source.error(f"this zip archive holds no data, only {examples(archive.names) or 'folders'}.")
    if len(names) > 1:
        way_out = f"Choose one with {Mention('pick')}" if can_pick else "Unpack it, and give one"
        raise source.error(f"this zip archive holds several files: {examples(names, 20)}. {way_out}.")
    member = archive.member(names[0])
    if zip_kind(member) == "zip":
        raise source.error(f"this zip archive holds another, {quoted(names[0])}. Unpack it, and give that.")
    source.note(f"Read {quoted(names[0])} from the archive.")
    return member


def picked(source: Source, names: Sequence[str], wanted: str, noun: str) -> int:
    """The place of the name that the user gave: whole, without its folder and case, or as a number from 1."""
    for spell in (str, lambda name: name.rpartition("/")[2].casefold()):
        places = [place for place, name in enumerate(names) if spell(name) == spell(wanted)]
        if len(places) == 1:
            return places[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise source.error(
        f"{quoted(wanted)} names no single {noun} in it. It has {examples(names, 20)}; "
        f"their numbers from 1 work too.{did_you_mean(wanted, names)}"
    )
