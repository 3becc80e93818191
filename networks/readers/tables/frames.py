"""Finding the ends of the edges in a pandas table, as in a file."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ....runtime.errors import log
from ....runtime.source import Source
from ...columns import object_array
from ..settings import ReadSettings
from .cells import Cells
from .choice import choose_reading
from .ends import MOST_ROWS, Pair
from .table import Table


def frame_ends(frame: pd.DataFrame, headings: list[str], settings: ReadSettings) -> Pair:
    """A program that passes a table means it as edges, so a doubt gets a notice and no refusal."""
    sample = frame.iloc[:: len(frame) // MOST_ROWS + 1]
    columns = [Cells.of(object_array(map(str, sample.iloc[:, number]))) for number in range(len(headings))]
    table = Table(Source("the table", b""), columns, np.arange(len(sample)), headings)
    choice = choose_reading(table, replace(settings, format="edges"))
    if choice.notice:
        log.warning("%s", choice.notice)
    return choice.ends
