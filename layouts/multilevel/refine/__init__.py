"""Turning a settled drawing into a map, on which near nodes are alike and each has room."""
