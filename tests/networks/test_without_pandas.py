"""Small files are split and numbered without pandas. They must give what pandas gives."""

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from cytolayout.networks.columns import object_array
from cytolayout.networks.factorize import factorize
from cytolayout.networks.readers.tables.delimited import _split_columns, _split_plain
from cytolayout.runtime.source import Source

CELLS = st.text("ab1 .'\\β\xa0\x0b\x1c\u2028", max_size=3) | st.sampled_from(["NA", "nan", "1.0", "-"])


@given(st.lists(CELLS).map(object_array) | st.lists(st.integers(-3, 3)).map(lambda own: np.array(own, np.int32)))
def test_values_are_numbered_as_pandas_does(values):
    for ours, theirs in zip(factorize(values), pd.factorize(values), strict=True):
        np.testing.assert_array_equal(ours, theirs, strict=True)


@given(st.lists(st.tuples(CELLS, CELLS, CELLS), min_size=1), st.sampled_from("\t,;|"), st.sampled_from(["", "\n"]))
def test_plain_rows_are_split_as_pandas_does(rows, delimiter, end):
    body = ("\n".join(map(delimiter.join, rows)) + end).encode()
    ours, theirs = _split_plain(body, delimiter, 3), _split_columns(Source("t", body), body, delimiter, False, 3)
    assert [own.as_text().tolist() for own in ours] == [own.as_text().tolist() for own in theirs]
