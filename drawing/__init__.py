"""Geometry to matplotlib figures."""
