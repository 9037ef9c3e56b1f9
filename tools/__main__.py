"""`python -m tools STEP`, which the Makefile calls."""

import gc
import sys
from importlib import import_module

from .stopping import stoppable

_MODULES = {"refresh": "replicate", "sweep": "run"}  # or else the step's name
gc.set_threshold(100_000)  # as in the kernels, since imports and pages make many objects

with stoppable():
    # These take a second to load, so they wait until a Ctrl-C can be caught.
    from .errors import described
    from .notebooks import NotebookError

    step = sys.argv[1]
    try:
        status = getattr(import_module(f"tools.{_MODULES.get(step, step)}"), step)()
    except (ValueError, OSError, NotebookError) as error:
        print(f"error: {error}", file=sys.stderr)
        status = 2
    except SystemExit as error:  # from a stray sys.exit() in the package, which is no pass
        print(f"error: {described(error)}", file=sys.stderr)
        status = 2
    sys.exit(status)
