"""What is where in a drawing: naming its parts by function."""
