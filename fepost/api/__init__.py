"""The public Python interface."""

from fepost.api.assessment import Assessment
from fepost.api.verbs import check, open, read
from fepost.model import InputError

__all__ = ["Assessment", "InputError", "check", "open", "read"]
