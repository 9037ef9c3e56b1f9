"""The browser that tests use, which CHROMIUM may name, and the pages that they look at."""

import os
import shutil

from tools.notebooks import SHIPPED

NAMES = ["chromium", "chromium-browser", "google-chrome"]
CHROMIUM = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
PAGES = ["index", *(path.stem for path in SHIPPED.values())]
