"""The one error that bad input raises."""

from os import PathLike


class InputError(ValueError):
    """Input that cannot be used. The message gives file, line, cause and remedy."""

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
