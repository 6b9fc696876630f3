"""The drawing process: a pickled `Scene` on standard input, a PNG file on standard output."""

import os
import pickle
import sys


def main() -> None:
    """Draw the picture."""
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a crash is foreseen, and needs no core file
    # Whatever a library prints, even on import, must stay out of the picture.
    with os.fdopen(os.dup(1), "wb") as picture:
        os.dup2(2, 1)
        from fepost.view.render import render_views
        from fepost.view.sheet import compose_sheet

        scene = pickle.load(sys.stdin.buffer)
        picture.write(compose_sheet(scene, render_views(scene)))


if __name__ == "__main__":
    main()
