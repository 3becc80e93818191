"""Reading and writing a Layout as JSON, tables and graph files."""
