"""A griffe extension that fits the package's docstrings to the Python page."""

import re
from itertools import groupby
from typing import Any

import griffe


class DocstringFixes(griffe.Extension):
    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        """Give a bare example its heading, without which Markdown reads it as a quotation."""
        if obj.docstring and "Examples\n--------" not in obj.docstring.value:
            text = obj.docstring.value
            obj.docstring.value = re.sub(r"^>>> ", "Examples\n--------\n>>> ", text, count=1, flags=re.M)

    def on_object(self, *, obj: griffe.Object, **_: Any) -> None:
        """List each parameter once: not again as a field, and on one line with those that share its text."""
        for section in obj.docstring.parsed if obj.docstring else ():
            if section.kind is griffe.DocstringSectionKind.parameters:
                for parameter in section.value:
                    obj.members.pop(parameter.name, None)
                shared = groupby(section.value, lambda parameter: parameter.description)
                section.value = [_joined(*parameters) for _, parameters in shared]


def _joined(
    first: griffe.DocstringParameter, *others: griffe.DocstringParameter
) -> griffe.DocstringParameter:
    """Without type and default if there are several, as griffe gives them all those of the first."""
    names = ", ".join(each.name for each in (first, *others))
    return griffe.DocstringParameter(names, description=first.description) if others else first
