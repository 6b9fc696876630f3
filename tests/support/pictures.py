"""Drawing the utilisation map starts a process that takes a second or two. Most tests never look at it."""

import sys
from unittest import mock

from fepost.view import picture


def without_picture():
    """For a `with` block in which the drawing process ends at once, as it does without graphics."""
    return mock.patch.object(picture, "_COMMAND", (sys.executable, "-S", "-c", "raise SystemExit(139)"))
