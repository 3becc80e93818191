"""The numbers that describe one drawing."""
