"""What the Makefile runs. It needs the checkout, and is not part of the package."""
