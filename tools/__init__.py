"""What the Makefile runs. It needs the checkout, and is not part of the package."""

import sys

# jsonschema loads this if it can, which takes 1.5 s, to check a format that no notebook has.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
