"""The drawing process: a pickled `Scene` on standard input, a PNG file on standard output."""

import os
import pickle
import sys
import traceback

from fepost.view.picture import PYTHON_ERROR


def main() -> int:
    """Draw, and return the exit code."""
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a crash is foreseen, and needs no core file
    # Whatever a library prints must stay out of the picture.
    with os.fdopen(os.dup(1), "wb") as picture:
        os.dup2(2, 1)
        try:
            from fepost.view.render import render_views
            from fepost.view.sheet import compose_sheet

            scene = pickle.load(sys.stdin.buffer)
            picture.write(compose_sheet(scene, render_views(scene)))
        except Exception:
            traceback.print_exc()
            return PYTHON_ERROR
    return 0


if __name__ == "__main__":
    sys.exit(main())
