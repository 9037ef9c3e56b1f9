"""`python -m tools STEP`, which the Makefile calls."""

import sys

from .stopping import stoppable

with stoppable():
    # These take a second to load, so they wait until a Ctrl-C can be caught.
    from .notebooks import NotebookError
    from .steps import STEPS

    try:
        sys.exit(STEPS[sys.argv[1]](*sys.argv[2:]))
    except (ValueError, OSError, NotebookError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
