"""A griffe extension that fits the package's docstrings to the Python page."""

import re
from typing import Any

import griffe


class DocstringFixes(griffe.Extension):
    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        """Give a bare example its heading, without which Markdown reads it as a quotation."""
        if obj.docstring and "Examples\n--------" not in obj.docstring.value:
            text = obj.docstring.value
            obj.docstring.value = re.sub(r"^>>> ", "Examples\n--------\n>>> ", text, count=1, flags=re.M)

    def on_class(self, *, cls: griffe.Class, **_: Any) -> None:
        """Leave out the fields that the class's Parameters describe already."""
        text = cls.docstring.value.partition("Parameters\n----------\n")[2] if cls.docstring else ""
        for name in re.findall(r"\w+", " ".join(re.findall(r"^(\S.*)\n +\S", text, re.M))):
            cls.members.pop(name, None)
