"""Putting the content, the style, our scripts and Bokeh's into one file."""

from __future__ import annotations

import json
from collections.abc import Sequence
from importlib import resources

import numpy as np

from ...layouts import Layout
from ...runtime.errors import OptionError, counted, log
from ...scene.text import printable
from .content import page_content
from .limits import check_size

# They share one scope, in this order.
_SCRIPTS = (
    *("dom", "colours", "geometry", "content", "regions", "selection"),
    *("viewport", "painters", "layer", "strokes", "marks", "appearance", "labels", "plot", "picking"),
    *("legend", "tooltip", "tables", "details", "matches", "search", "pointer", "download", "main"),
)


def page_html(layouts: Sequence[Layout], titles: Sequence[str] | None = None, title: str | None = None) -> str:
    """A page that needs no other file: one layout, or several side by side that share their selection.

    Parameters
    ----------
    titles
        One for each plot. By default, several plots carry their layouts' titles.
    title
        The page's heading; ``""`` leaves out heading and captions.
    """
    if not layouts:
        raise OptionError("A page needs at least one layout.")
    if titles is None:
        titles = [layout.title for layout in layouts] if len(layouts) > 1 else [""]
    if len(titles) != len(layouts):
        raise OptionError(f"Got {counted(len(titles), 'title')} for {counted(len(layouts), 'layout')}. Give one each.")
    check_size(layouts)
    content = page_content(layouts, titles)
    content["captions"] = title != ""
    for plot in content["plots"]:
        for notice in plot["notices"]:
            log.info("%s", notice)

    import jinja2
    from bokeh.resources import Resources

    template = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined).from_string(_read("page.html"))
    return template.render(
        heading=printable(_default_title(layouts) if title is None else title),
        style=_read("page.css"),
        # Without a "<", no text can end the script element that holds it.
        content=json.dumps(content, separators=(",", ":"), default=np.generic.item).replace("<", "\\u003c"),
        bokeh=Resources(mode="inline", components=["bokeh", "bokeh-api"], log_level="warn").js_raw,
        script="\n".join(_read(f"{name}.js") for name in _SCRIPTS),
    )


def _default_title(layouts: Sequence[Layout]) -> str:
    if len(layouts) == 1:
        return layouts[0].title
    return ", ".join(dict.fromkeys(layout.network.name for layout in layouts if layout.network.name))


def _read(name: str) -> str:
    return (resources.files(__package__) / name).read_text("utf-8")
