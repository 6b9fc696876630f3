"""Ways to spare a test the work that it does not look at."""

import sys
from contextlib import contextmanager
from functools import cache
from importlib.metadata import entry_points
from unittest import mock

from jinja2 import Environment


def without_picture():
    """For a `with` block in which the drawing process ends at once, as it does without graphics."""
    return mock.patch("fepost.view.picture._COMMAND", (sys.executable, "-S", "-c", "raise SystemExit(139)"))


def without_report():
    """For a `with` block in which report.html is an empty file."""
    return mock.patch("fepost.output.report.page.save_report", lambda findings, path: path.touch())


@contextmanager
def looked_up_once():
    """Keep the list of adapters and the compiled templates, which take longer than most tests' own work."""
    installed = cache(lambda group, *search_path: entry_points(group=group))
    compile_template, compiled = Environment.compile, {}

    def compile_once(environment, *source):
        if source not in compiled:
            compiled[source] = compile_template(environment, *source)
        return compiled[source]

    with (
        mock.patch("fepost.model.adapter.entry_points", lambda group: installed(group, *sys.path)),
        mock.patch.object(Environment, "compile", compile_once),
    ):
        yield
