"""The plots of a calculation sheet, in the member's governing case."""

import math
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from fepost.model.arrays import Floats, Ints
from fepost.output.report.plots_canvas import Canvas
from fepost.results.buckles import buckle_of
from fepost.results.columns import EIGEN_MODE
from fepost.results.one_case import case_position
from fepost.tools.explain.interaction import Interaction, interaction, pillar_curve
from fepost.tools.explain.retrace import Member
from fepost.view.faces import shell_corners

_SIGMA = "\N{GREEK SMALL LETTER SIGMA}"
_SYMBOLS = {"sigma_x": f"{_SIGMA}x", "sigma_x_mean": f"mean {_SIGMA}x", "sigma_y": f"{_SIGMA}y", "tau": "τ"}
_STRESSES = ("sigma_x", "sigma_y", "tau")
_ELEMENTS_DRAWN = 2000


@dataclass(frozen=True)
class Plot:
    """One plot with its title. Where nothing can be drawn, `svg` is empty and the caption says why."""

    title: str
    caption: str
    svg: Markup | None = None


def plots_of(member: Member) -> list[Plot]:
    """The plots of a member's sheet; none if it is not assessed."""
    if not member["case"] or not len(member.rows):
        return []
    case = case_position(member.findings, member["case"])
    if member.kind == "pillar":
        return [_pillar(member, case)]
    position = member.worst_row(case)
    if member.has_no_rule(position):
        return _buckle(member, position)
    return [
        _stresses(member, case, position),
        _outline(member, position),
        *_buckle(member, position),
        _interaction(member, interaction(member, case, position)),
    ]


def _stresses(member: Member, case: int, position: int) -> Plot:
    findings, title, panel = member.findings, "Element stresses", member.given("panel", position)
    samples, fits = findings.working.samples, findings.working.fits
    at = np.flatnonzero(samples["panel"] == panel)
    if not len(at):
        return Plot(title, f"None are stored for panel {panel}.")
    if findings.panels["case"][findings.panels["panel"] == panel][0] != member["case"]:
        return Plot(
            title, f"Those of panel {panel} are stored only for the load case that governs that panel."
        )
    points = {name: np.stack([samples["x"][at], samples[name][at]], axis=1) for name in _STRESSES}
    curves: dict[str, Floats] = {}
    caption = f"Dots: the elements of panel {panel}, compression positive. "
    if label := member.given("label", position):
        caption += f"The check is of “{label}”, so no curve is drawn."
    else:
        x = np.linspace(0, member.given("plates.a", position), 33)
        terms = {name: [member.load(name, case, position)] for name in _STRESSES}
        has_peaks = member.given("has_peaks", position)
        if has_peaks or member.given("is_fitted", position):
            fit = np.flatnonzero(fits["panel"] == panel)[0]
            terms["sigma_x"] = [fits[name][fit] for name in ("x2", "x1", "x0")]
            terms["sigma_y"] = [fits[name][fit] for name in ("y1", "y0")]
            caption += (
                f"Lines: the fitted parabola of {_SIGMA}x, the fitted line of {_SIGMA}y and the reference τ."
            )
            if has_peaks:
                caption += f" That of {_SIGMA}x is on the centre line; the check takes its peak at an edge."
        else:
            caption += (
                "Lines: the reference stresses. The panel or its mesh is not regular, so there is no fit."
            )
        curves = {name: np.stack([x, np.polyval(each, x)], axis=1) for name, each in terms.items()}
    extent = np.vstack([[0, 0], *points.values(), *curves.values()])
    canvas = Canvas(extent, "x from the short edge (mm)", "stress (MPa)")
    for name in _STRESSES:
        if curves:
            canvas.lines(curves[name], name)
        canvas.dots(points[name], name)
        canvas.key(_SYMBOLS[name], name)
    return Plot(title, caption, canvas.svg(title))


def _in_plane(member: Member, position: int, places: Floats) -> Floats:
    """Places in the model, in mm, along the axes of the checked rectangle from its centre."""
    axes = np.array([member.given(name, position) for name in ("x_axis", "y_axis")]).T
    return np.asarray((places - member.given("centre", position)) @ axes)


def _buckle(member: Member, position: int) -> list[Plot]:
    mesh, title = member.findings.mesh, "Buckling mode"
    if member.kind != "panel" or not (buckle := buckle_of(member.findings.working.buckles, member.number)):
        return []
    ends = mesh.outline[np.flatnonzero(mesh.outline_panel_id == member.number)]
    pieces, level = buckle.contours()
    outline = _in_plane(member, position, mesh.points[ends] * mesh.length_unit)
    pieces = _in_plane(member, position, pieces)
    canvas = Canvas(np.vstack([*outline, *pieces]), "x (mm)", "y (mm)", to_scale=True)
    canvas.lines(pieces[level > 0], "crest")
    canvas.lines(pieces[level < 0], "trough")
    canvas.lines(outline, "outline")
    canvas.key("to one side", "crest")
    canvas.key("to the other", "trough")
    caption = (
        "By fepost's own eigenvalue check, with lines at 10, 30, 50, 70 and 90 % of the greatest deflection. "
        f"The true panel buckles elastically at {member['eigenvalue']:.3g} times the load"
    )
    if member.has_no_rule(position):
        caption += "; the rule has no rectangle for it"
    elif math.isfinite(by_rule := member["eigenvalue_rule"] or math.nan):
        caption += f", and the rule's rectangle at {by_rule:.3g}"
    elif by_rule > 0:
        caption += ", and the rule's rectangle never"
    return [Plot(title, f"{caption}.", canvas.svg(title))]


def _outline(member: Member, position: int) -> Plot:
    mesh, title, panel = member.findings.mesh, "Equivalent rectangle", member.given("panel", position)

    def flat(nodes: Ints) -> Floats:
        return _in_plane(member, position, mesh.points[nodes] * mesh.length_unit)

    a, b = (member.given(f"plates.{name}", position) for name in "ab")
    rectangle = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [a / 2, b / 2]
    outline = flat(mesh.outline[np.flatnonzero(mesh.outline_panel_id == panel)])
    canvas = Canvas(np.vstack([rectangle, *outline]), "x (mm)", "y (mm)", to_scale=True)
    label = member.given("label", position)
    caption = f"Panel {panel}{f', {label}' if label else ''}: {a:.0f} mm along x by {b:.0f} mm along y."
    shells = len(mesh.shell_nodes)
    if len(cells := np.flatnonzero(mesh.panel_id[:shells] == panel)) <= _ELEMENTS_DRAWN:
        canvas.lines(flat(shell_corners(mesh, cells)), "element", closed=True)
    else:
        caption += f" Its {len(cells):,} elements are not drawn."
    canvas.lines(outline, "outline")
    canvas.key("outline", "outline")
    canvas.key("rectangle", "rectangle")
    if member.kind == "stiffener":
        cells = np.flatnonzero(mesh.stiffener_id == member.number)
        canvas.lines(flat(shell_corners(mesh, cells[cells < shells])), "member", closed=True)
        canvas.lines(flat(mesh.line_nodes[cells[cells >= shells] - shells, :2]), "member")
        canvas.key("stiffener", "member")
    canvas.lines(rectangle, "rectangle", closed=True)
    canvas.arrow((1, 0), "x")
    canvas.arrow((0, 1), "y")
    if math.isfinite(member.given("curvature.radius", position)):
        caption += " The curved plating is seen in projection, while the rectangle has the length of its arc."
    if "mirrored" in (member["flags"] or ""):
        caption += " The rectangle includes the mirror image beyond the symmetry plane."
    return Plot(title, caption, canvas.svg(title))


def _interaction(member: Member, section: Interaction) -> Plot:
    title, (x, y) = "Interaction curve", (_SYMBOLS[name] for name in section.axes)
    third, value = _SYMBOLS[section.third[0]], round(section.third[1], 1) + 0.0
    kept = f"{third} in proportion to {x} ({value:g} MPa at the load)" if section.is_tied else ""
    caption = f"Section through the load point with {kept or f'{third} held at {value:g} MPa'}. "
    if math.isnan(section.pressure):
        caption += "The pressure is unknown, so a stiffener's own modes are left out. "
    else:
        caption += f"Edge stress ratios and pressure ({section.pressure + 0.0:.4g} kPa) stay as they are. "
    curve, is_limit = section.curve, section.is_limit
    if not len(curve):
        caption += f"There is no curve: the member fails even where {x} and {y} are zero."
    else:
        modes = "the stiffener's modes" if member.kind == "stiffener" else "all modes of the rule"
        caption += f"The shaded area passes {modes}. Compression is positive."
        caption += "" if is_limit.all() else " Where it has no border, the search met no limit."
    extent = np.vstack([[0, 0], section.load, curve[is_limit] if is_limit.any() else curve])
    canvas = Canvas(extent, f"{x} (MPa)", f"{y} (MPa)")
    canvas.lines(curve, "passing", closed=True)
    pieces = np.stack([curve, np.roll(curve, -1, axis=0)], axis=1)
    canvas.lines(pieces[is_limit & np.roll(is_limit, -1)], "limit")
    canvas.lines(np.array([[0, 0], section.load]), "ray")
    # The curve is the rule's, so the load is judged by the rule alone.
    by_rule = member["eta_rule"] if member["mode"] == EIGEN_MODE else member["eta_act"]
    _mark_load(canvas, by_rule, section.load, section.allowable)
    return Plot(title, caption, canvas.svg(title))


def _pillar(member: Member, case: int) -> Plot:
    title, allowable = "Utilisation factor against stress", member.allowable(case, 0)
    curve = np.stack(pillar_curve(member, case), axis=1)
    load = np.array([member.load("sigma", case, 0), member["eta_act"]])
    curve = curve[curve[:, 1] <= 1.3 * max(allowable, load[1])]
    extent = np.vstack([[0, 0], [0, allowable], load, curve])
    canvas = Canvas(extent, f"axial stress {_SIGMA} (MPa)", "η")
    canvas.lines([[extent[:, 0].min(), allowable], [extent[:, 0].max(), allowable]], "limit")
    canvas.lines(curve, "outline")
    _mark_load(canvas, member["eta_act"], load, allowable)
    return Plot(title, "The member passes below the allowable. Compression is positive.", canvas.svg(title))


def _mark_load(canvas: Canvas, eta: float, load: Floats, allowable: float) -> None:
    style = f"load load-{'fail' if eta > allowable else 'pass'}"
    canvas.dots(load, style)
    canvas.key(f"η = allowable {allowable:g}", "limit")
    canvas.key(f"load, η = {eta:.4g}", f"dot {style}")
