"""HuRI from memory to a PNG, with its edges bundled and straight."""

from __future__ import annotations

import tempfile
from pathlib import Path

import cytolayout

from .common import Targets, median_seconds, print_table, reference


def run(targets: Targets) -> None:
    layout = cytolayout.layout(reference("data/human/huri.tsv"))
    with tempfile.TemporaryDirectory() as folder:

        def draw(bundle: bool) -> None:
            cytolayout.save(layout.styled(bundle=bundle), Path(folder, "huri.png"))

        draw(bundle=True)
        straight, bundled = median_seconds(lambda: draw(bundle=False)), median_seconds(lambda: draw(bundle=True))
    print_table(["Straight (s)", "Bundled (s)", "Ratio"], [[straight, bundled, f"{bundled / straight:.2f}"]])
    targets.at_most("HuRI: bundling and drawing, over drawing", bundled / straight, 2)
