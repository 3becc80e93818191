"""Scenes as figures and interactive pages."""
