"""GO similarity, the score, readability figures, comparisons and reports."""
