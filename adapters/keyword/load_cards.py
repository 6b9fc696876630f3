"""The text that tells one run of a mesh from another."""

import re

# With their data lines; and the data lines that an included file begins with, which may be theirs.
LOAD_CARDS = re.compile(
    rb"(?:^[ \t]*\*[ \t]*(?:BOUNDARY|TEMPERATURE|INITIAL|AMPLITUDE|[CD]LOAD|DSLOAD).*|\A[ \t]*\w.*)"
    rb"(?:\n(?![ \t]*\*[^*]).*)*+",
    re.I | re.M,
)
