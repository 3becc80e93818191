"""Geometry to matplotlib figures and interactive pages."""
