"""Reading files of rows and columns: edge tables, matrices, workbooks and node tables."""
