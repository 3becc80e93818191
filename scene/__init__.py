"""What a drawing is made of: marks, strokes, guides, colours, text and legends."""
