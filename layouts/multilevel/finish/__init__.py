"""From settled positions to pixels: scale, overlaps, twists and packing."""
