"""Scenes as matplotlib figures: PNG, SVG and PDF."""
