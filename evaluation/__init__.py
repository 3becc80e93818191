"""What a drawing means: GO similarity, scores, named regions, comparisons and reports."""
