"""Which rows are sales, of which product, and what looks wrong about them."""
