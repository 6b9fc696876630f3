"""What fepost offers its users, described as text, so that one version can be held against another."""

import csv
import inspect
import re
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import reduce
from importlib import import_module
from pathlib import Path

import pyvista as pv
from openpyxl import load_workbook

import fepost
from data.make_results_v1_job import deck_text, report_text
from support.commands import command
from support.sparing import without_picture, without_report

DATA = Path(__file__).parents[1] / "data"


def named(path):
    """The object at `module:name`, or `module:name.member`."""
    module, _, name = path.partition(":")
    return reduce(getattr, name.split("."), import_module(module))


def parameters(function):
    """As written in a signature, without annotations. A default that is no plain value reads `...`."""
    written, is_positional = [], True
    for each in inspect.signature(function).parameters.values():
        if each.kind == each.KEYWORD_ONLY and is_positional:
            written.append("*")
        is_positional &= each.kind < each.VAR_POSITIONAL
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        written.append(stars + each.name + _default(each.default))
    return written


def _default(value):
    if value is inspect.Parameter.empty:
        return ""
    if isinstance(value, Enum):
        return f"={value.name}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"={value:g}"
    return f"={value!r}" if value is None or isinstance(value, bool | str) or value == () else "=..."


def members(kind):
    """A class's public attributes, or an enumeration's names and values."""
    if issubclass(kind, Enum):
        return [f"{name}={each.value}" for name, each in kind.__members__.items()]
    names = {*dir(kind), *(each.name for each in (fields(kind) if is_dataclass(kind) else ()))}
    return sorted(name for name in names if not name.startswith("_"))


def flags(*name):
    """The options that `fepost NAME --help` lists."""
    ended = command(*name, "--help")
    assert ended.code == 0, ended.err
    listed = re.findall(r"^  (-[\w-]+(?:, -[\w-]+)*)", ended.out, re.M)
    return [flag for line in listed for flag in line.split(", ")]


def choices(rules):
    """What a job may say to a rule set: its criteria, the default first, and its options."""
    options = [f"{name}={each}" for name, option in rules.options.items() for each in option.choices]
    defaults = [f"{name}{_default(option.default)} by default" for name, option in rules.options.items()]
    return [f"{next(iter(rules.criteria))} by default", *rules.criteria, *defaults, *options]


def written_names(folder):
    """The files, columns, sheets and arrays that come of the job with every key, in their order."""
    deck, report, out = folder / "decks.inp", folder / "decks.csv", folder / "out"
    deck.write_text(deck_text())
    report.write_text(report_text())
    (folder / "table.csv").write_text(
        "model,a,b,t,yield,sigma_x,sigma_y,tau\nUP-B,2400,800,14,315,100,0,20\n"
    )
    with without_picture(), without_report():
        result = fepost.check(deck, job=DATA / "every-key.toml", out=out)
    names = {"files": sorted(path.name for path in out.iterdir())}
    assert command("compare", out, out, "--out", out).code == 0
    assert command("convert", deck, "--out", out / "converted.vtu").code == 0
    assert command("export", out, "--out", out / "series.pvd").code == 0

    for path in sorted(out.glob("*.csv")):
        with path.open(encoding="utf-8-sig", newline="") as file:
            names[f"columns of {path.name}"] = next(csv.reader(file))
    names["columns of calc"] = (
        command("calc", folder / "table.csv").out.lstrip("\ufeff").split()[0].split(",")
    )
    names["columns of hotspots"] = list(result.hotspots())
    names["columns of the plugin's hotspots"] = list(result.mesh.fepost.hotspots())
    names["sheets of panels.xlsx"] = load_workbook(out / "panels.xlsx").sheetnames
    grids = {path.name: pv.read(path) for path in sorted(out.glob("*.vt[uk]*"))}
    grids["series.pvd"] = pv.read(out / "series.pvd")[0]
    for name, grid in grids.items():
        names[f"cell arrays of {name}"] = sorted(grid.cell_data)
        names[f"field arrays of {name}"] = sorted(grid.field_data)
    return names
