"""The data that any command takes by name. The entries are in catalogue.toml."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ..runtime.files import cache_folder, write_text
from .downloads import Remote

BUNDLED = Path(__file__).parent / "bundled"
# Raise this whenever a recipe would make another table from the same original.
CLEANING_VERSION = 1


@dataclass(frozen=True)
class Dataset:
    """A bundled file, or downloads that ``recipe`` (see ``cleaning.py``) makes into an edge table."""

    name: str
    description: str
    citation: str
    licence: str
    kind: str = "network"
    nodes: int | None = None
    edges: int | None = None
    suite: str | None = None
    group: str | None = None
    directed: bool | None = None
    bundled: str | None = None
    downloads: tuple[Remote, ...] = ()
    recipe: str | None = None

    def path(self) -> Path:
        """The file, fetched and cleaned first if need be."""
        if self.bundled:
            return BUNDLED / self.bundled
        if self.recipe is None:
            return self.downloads[0].fetch()
        cleaned = cache_folder() / f"datasets-{CLEANING_VERSION}" / f"{self.name}.tsv"
        if not cleaned.is_file():
            from .cleaning import RECIPES

            rows = RECIPES[self.recipe](*(remote.fetch() for remote in self.downloads))
            write_text(cleaned, "".join("\t".join(map(str, row)) + "\n" for row in rows))
        return cleaned


def suite_members(name: str) -> list[str]:
    """The data sets that a suite's name stands for; none if it is not one."""
    return [dataset.name for dataset in CATALOGUE.values() if dataset.suite == name]


def _dataset(name: str, entry: dict[str, Any]) -> Dataset:
    downloads = tuple(
        Remote(
            f"https://raw.githubusercontent.com/{item['repository']}/{item['commit']}/{quote(item['path'])}",
            item["sha256"],
        )
        for item in entry.pop("download", ())
    )
    return Dataset(name, downloads=downloads, **entry)


CATALOGUE = {
    name: _dataset(name, entry)
    for name, entry in tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8")).items()
}
DEMO_ONTOLOGY = CATALOGUE["go-2019"].path()
DEMO_ANNOTATIONS = CATALOGUE["human-2019"].path()
