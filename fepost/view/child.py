"""The drawing process: a pickled `Scene`, or a viewer's frame and pose, in; a PNG file out."""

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
        subject = pickle.load(sys.stdin.buffer)
        if isinstance(subject, tuple):
            from fepost.view.viewer.stage import render_png

            picture.write(render_png(*subject))
        else:
            from fepost.view.render import render_views
            from fepost.view.sheet import compose_sheet

            picture.write(compose_sheet(subject, render_views(subject)))


if __name__ == "__main__":
    main()
