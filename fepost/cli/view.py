"""`fepost view`."""

from pathlib import Path
from typing import Annotated

from typer import Option, echo

from fepost.cli.arguments import Folder
from fepost.cli.exits import ExitCode, end_at_once_on_sigterm

_FIELDS = (
    "utilisation, plate, stiffener, eta_rule, eta_eigen, eigenvalue, mode, case, "
    "sigma_x, sigma_y, tau, pressure, thickness, shape, model, model_reason, location, "
    "von_mises, von_mises_over_yield, von_mises_utilisation, von_mises_case, mesh_check, aspect_ratio, "
    "warp, elements_across, elements_over_web, "
    "t_required, t_added, coverage, account or slenderness."
)


def view(
    folder: Folder,
    field: Annotated[str, Option("--field", metavar="NAME", help=f"Colour by {_FIELDS}")] = "utilisation",
    case: Annotated[
        str | None, Option("--case", metavar="ID", help="Load case. Default: the envelope.")
    ] = None,
    threshold: Annotated[
        float | None, Option("--threshold", metavar="VALUE", help="Hide what has a lower utilisation.")
    ] = None,
    group: Annotated[str | None, Option("--group", metavar="NAME", help="Show this group alone.")] = None,
    clip: Annotated[
        str | None, Option("--clip", metavar="PART", help='The part to keep, in mm, such as "z<1300".')
    ] = None,
    hotspot: Annotated[
        int | None, Option("--hotspot", metavar="N", help="Go to a hotspot; 1 is the worst.")
    ] = None,
    member: Annotated[
        str | None, Option("--member", metavar="ID", help="Go to a member, such as 57, S12 or P3.")
    ] = None,
    below: Annotated[bool, Option("--below", help="Look from below.")] = False,
    screenshot: Annotated[
        Path | None,
        Option("--screenshot", metavar="FILE", help="Write a PNG file instead; needs no display."),
    ] = None,
) -> ExitCode:
    """Review the results in a window, hotspot by hotspot.

    The window lists its keys. Exits 0 whatever the verdict.
    """
    from fepost.cli.terminal import show_error
    from fepost.results.stored import load_findings
    from fepost.view.picture import PictureError
    from fepost.view.viewer.launch import plot_findings

    if not screenshot:
        end_at_once_on_sigterm()
    try:
        plot_findings(
            load_findings(folder),
            field=field,
            case=case,
            threshold=threshold,
            group=group,
            clip=clip,
            hotspot=hotspot,
            member=member,
            below=below,
            screenshot=screenshot,
            folder=str(folder),
        )
    except PictureError as error:
        show_error(str(error))
        return ExitCode.BAD_INPUT
    if screenshot:
        echo(f"Wrote {screenshot}")
    return ExitCode.PASS
