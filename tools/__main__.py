"""`python -m tools STEP`, which the Makefile calls."""

import gc
import sys

from .stopping import stoppable

gc.set_threshold(100_000)  # as in the kernels, since imports and pages make many objects

with stoppable():
    # These take a second to load, so they wait until a Ctrl-C can be caught.
    from .errors import described
    from .notebooks import NotebookError
    from .steps import STEPS

    try:
        status = STEPS[sys.argv[1]](*sys.argv[2:])
    except (ValueError, OSError, NotebookError) as error:
        print(f"error: {error}", file=sys.stderr)
        status = 2
    except SystemExit as error:  # from a stray sys.exit() in the package, which is no pass
        print(f"error: {described(error)}", file=sys.stderr)
        status = 2
    sys.exit(status)
