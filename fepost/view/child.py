"""The drawing process: a pickled `Scene`, or a viewer's frame and pose, goes in, and a PNG file comes out."""

import os
import pickle
import sys


def main() -> None:
    """Draw the subject on standard input, and write the picture to standard output."""
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a crash is foreseen, and needs no core file
    # Whatever a library prints, even on import, must stay out of the picture.
    with os.fdopen(os.dup(1), "wb") as picture:
        os.dup2(2, 1)
        subject = pickle.load(sys.stdin.buffer)
        if isinstance(subject, tuple):
            from fepost.view.viewer.stage import frame_png

            picture.write(frame_png(*subject))
        else:
            from fepost.view.sheet import sheet_png

            picture.write(sheet_png(subject))


if __name__ == "__main__":
    main()
