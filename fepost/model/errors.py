"""The one error that bad input raises."""

from os import PathLike


class InputError(ValueError):
    """A `ValueError` for input that cannot be used. Its message gives file, line, cause and remedy.

    Parameters
    ----------
    cause, remedy
        What is wrong, as a clause in lower case, and what to do about it, as a sentence.
    file, line
        Where it is wrong, if that is known.

    Examples
    --------
    >>> from fepost import InputError
    >>> print(InputError("node 7 is missing", file="hold.inp", line=12, remedy="Define it."))
    hold.inp, line 12: node 7 is missing. Define it.
    """

    def __init__(
        self,
        cause: str,
        *,
        file: str | PathLike[str] | None = None,
        line: int | None = None,
        remedy: str = "",
    ) -> None:
        self.cause, self.file, self.line, self.remedy = cause, file, line, remedy
        place = "" if file is None else f"{file}: " if line is None else f"{file}, line {line}: "
        super().__init__(f"{place}{cause.rstrip('.')}. {remedy}".rstrip())
