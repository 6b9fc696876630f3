"""The report's templates, and the filters that they write numbers and colours with."""

import math
from importlib.resources import files
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from fepost.output import screening_text
from fepost.output.sheet_text import cell_text
from fepost.results import colours, wording
from fepost.results.account import State
from fepost.results.member_names import member_name


def resources(*names: str) -> Markup:
    """The text of these scripts or style sheets, one after the other."""
    return Markup("\n".join((files("fepost.output.report") / name).read_text("utf-8") for name in names))


def render(template: str, **values: Any) -> Markup:
    """A template filled with these values, all of them escaped."""
    environment = Environment(
        loader=PackageLoader("fepost.output.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": _number, "band": _band, "cell": cell_text}
    environment.globals |= {
        "wording": wording,
        "colours": colours,
        "State": State,
        "member_name": member_name,
    }
    return Markup(environment.get_template(template).render(screening_text=screening_text, **values))


def _number(value: float, decimals: int = 0) -> str:
    # Adding zero turns a rounded -0 into 0.
    return "-" if math.isnan(value) else f"{round(float(value), decimals) + 0.0:,.{decimals}f}"


def _band(utilisation: float) -> int:
    return int(colours.colour_band(np.array([utilisation]))[0])
