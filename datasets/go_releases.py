"""Releases of the Gene Ontology and its annotations. Each is kept under its date, so a score can be repeated."""

from __future__ import annotations

import datetime
import filecmp
import re
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..runtime.errors import InputError, OptionError, log
from ..runtime.files import written_whole
from ..runtime.source import Source
from ..runtime.spelling import Mention
from .downloads import DownloadError, Remote, downloads_folder
from .organisms import AnnotationFile

CURRENT_SITE = "https://current.geneontology.org"
ARCHIVE_SITE = "https://release.geneontology.org"

_DATE = r"\d{4}-\d\d-\d\d"
_FOLDER = "go"


@dataclass(frozen=True)
class Release:
    """``date`` is the release's. The ontology in it bears a date of its own, often some days earlier."""

    date: str
    files: tuple[Path, ...]


@dataclass(frozen=True)
class Ontology:
    def place(self, date: str | None) -> str:
        return "ontology/go-basic.obo"


Wanted = Ontology | AnnotationFile


def fetch_release(wanted: list[Wanted], date: object = None) -> Release:
    """The wanted files, in their order, from the release of that date, or else from the latest."""
    if date is not None:
        return _named_release(wanted, _checked_date(date))
    try:
        latest = _date_in(Remote(f"{CURRENT_SITE}/metadata/release-date.json", changes=True).fetch(_date_in))
    except DownloadError:
        latest = None
    try:
        return _from_archive(wanted, latest) if latest else _from_undated_files(wanted)
    except DownloadError as error:
        for kept in _kept_dates(wanted):
            log.warning("Using the GO release of %s, which was fetched earlier. %s", kept, error)
            return _from_archive(wanted, kept)
        raise


def _named_release(wanted: list[Wanted], date: str) -> Release:
    try:
        return _from_archive(wanted, date)
    except DownloadError as error:
        kept = f" Those already on this computer: {', '.join(dates)}." if (dates := _kept_dates(wanted)) else ""
        raise DownloadError(
            f"{error} Is {date} the date of a release? They are listed at {ARCHIVE_SITE}; "
            f"the date inside go-basic.obo is often another.{kept}"
        ) from None


def _archived(file: Wanted, date: str) -> Remote:
    return Remote(f"{ARCHIVE_SITE}/{date}/{file.place(date)}", folder=f"{_FOLDER}/{date}")


def _from_archive(wanted: list[Wanted], date: str) -> Release:
    return Release(date, tuple(_kept(file, date) or _archived(file, date).fetch(_check_of(file)) for file in wanted))


def _place_to_keep(name: str, date: str) -> Path:
    return downloads_folder() / _FOLDER / date / name


def _kept(file: Wanted, date: str) -> Path | None:
    """A file that came undated bears its current name, whatever its date."""
    paths = (_place_to_keep(file.place(when).rpartition("/")[2], date) for when in (None, date))
    return next((path for path in paths if path.is_file()), None)


def _kept_dates(wanted: list[Wanted]) -> list[str]:
    """The releases of which we have all those files, latest first."""
    dates = [folder.name for folder in (downloads_folder() / _FOLDER).glob("????-??-??")]
    return sorted((date for date in dates if all(_kept(file, date) for file in wanted)), reverse=True)


def _from_undated_files(wanted: list[Wanted]) -> Release:
    """Files that were put into the cache by hand, or that lie loose in a mirror, are kept under a date that they bear.

    That is the first date under which no other version of them is kept.
    """
    loose = [Remote(f"{CURRENT_SITE}/{file.place(None)}", changes=True).fetch(_check_of(file)) for file in wanted]
    fetched = [datetime.date.fromtimestamp(path.stat().st_mtime).isoformat() for path in loose]
    for date in [*(date for path in loose for date in _header_dates(path)), *fetched]:
        copies = {_place_to_keep(path.name, date): path for path in loose}
        if all(not copy.exists() or filecmp.cmp(copy, path, shallow=False) for copy, path in copies.items()):
            for copy in (copy for copy in copies if not copy.exists()):
                with written_whole(copy) as scratch:
                    shutil.copyfile(copies[copy], scratch)
            return Release(date, tuple(copies))
    return Release("undated", tuple(loose))


def _header_dates(path: Path) -> list[str]:
    start = next(Source.open(path).chunks(), b"")[:5000].decode(errors="replace")
    return re.findall(rf"(?im)^(?:data-version|!.*(?:date|generated)).*?({_DATE})", start)[:1]


def _checked_date(given: object) -> str:
    try:
        return datetime.date.fromisoformat(str(given).strip()).isoformat()
    except ValueError:
        raise OptionError(f"{Mention('go_release')} takes a date such as 2025-06-01; got {given!r}.") from None


def _date_in(path: Path) -> str:
    found = re.match(rf'\s*\{{.*?"date"\s*:\s*"({_DATE})"', path.read_text("utf-8", "replace"), re.DOTALL)
    if not found:
        raise DownloadError("what arrived does not give a release's date.")
    return found[1]


def _check_of(file: Wanted) -> Callable[[Path], None]:
    """These files have no checksum. Yet neither a proxy's sign-in page nor half a file may stay in the cache."""

    def check(path: Path) -> None:
        try:
            data = Source.open(path).data  # gzip notices by itself that its end is missing
        except InputError:
            data = b""
        if not (data.endswith(b"\n") and (_is_whole(data) if file == Ontology() else b"gaf-version" in data)):
            raise DownloadError("what arrived is cut short or damaged, or is another kind of file.")

    return check


def _is_whole(ontology: bytes) -> bool:
    """Where a server gives no length, a missing end shows only in parents that are not there."""
    ids, parents = (set(re.findall(rb"\n" + tag + rb": (\S+)", ontology)) for tag in (b"id", b"is_a"))
    return b"[Term]" in ontology and bool(parents) and parents <= ids
