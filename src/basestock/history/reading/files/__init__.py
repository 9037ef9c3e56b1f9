"""A path, an open file or pandas, as numbered rows of cells."""
