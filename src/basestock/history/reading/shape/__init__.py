"""Where a table's header is, and what each column holds."""
