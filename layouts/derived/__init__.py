"""Drawings made from other layouts: an overview of modules, and conditions side by side."""
