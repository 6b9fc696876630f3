"""The files that a check writes."""

from fepost.output.folder import Written, require_writable, write_outputs

__all__ = ["Written", "require_writable", "write_outputs"]
