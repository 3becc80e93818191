"""What a user can say about a file, where guessing is not enough."""

from __future__ import annotations

from dataclasses import dataclass

FORMATS = (
    *("edges", "matrix", "sif", "graphml", "gexf", "xgmml", "gml", "pajek", "dot", "json"),
    *("cys", "gmt", "mtx", "kgml", "gpml"),
)


@dataclass(frozen=True)
class ReadSettings:
    """``None`` leaves a choice to the reader. Columns are given by heading, or by number from 1."""

    format: str | None = None
    directed: bool | None = None
    header: bool | None = None
    source: str | int | None = None
    target: str | int | None = None
    sheet: str | None = None
    pick: str | None = None

    @property
    def names_ends(self) -> bool:
        return self.source is not None or self.target is not None

    @property
    def expects_header(self) -> bool | None:
        """Naming a column implies that the columns have names."""
        named = any(end is not None and not str(end).isdecimal() for end in (self.source, self.target))
        return True if self.header is None and named else self.header
