"""What every part needs, with no networks in it: errors, files, progress and option declarations."""
