"""Showing a layout in a notebook, as the same page that ``save`` writes."""

from __future__ import annotations

import html

from ...layouts import Layout
from .document import page_html
from .limits import PageTooLargeError


def notebook_html(layout: Layout) -> str:
    """The frame keeps the page's scripts and style apart from the notebook's."""
    try:
        page = page_html([layout])
    except PageTooLargeError as error:
        return f"<p>{html.escape(str(error))}</p>"
    return (
        f'<iframe srcdoc="{html.escape(page)}" sandbox="allow-scripts allow-downloads" title="Network plot" '
        'style="box-sizing: border-box; width: 100%; height: 620px; border: 1px solid #8884"></iframe>'
    )
