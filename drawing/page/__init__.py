"""Layouts as one interactive HTML file, drawn by Bokeh. Importing this package does not import Bokeh."""

from .document import page_html
from .limits import PageTooLargeError

__all__ = ["PageTooLargeError", "page_html"]
