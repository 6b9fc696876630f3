"""Screening in words, the same in the terminal, summary.txt and the report."""

from fepost.results.screening import arrays
from fepost.results.screening.digest import Digest, Measure
from fepost.results.wording import counted, listed, utilisation_text

MEASURE_TITLES = {
    "aspect_ratio": "aspect ratio",
    "warp": "warp in degrees",
    "elements_across": "elements across a spacing",
    "elements_over_web": "elements over a web",
}


def stress_sentences(digest: Digest) -> list[str]:
    """A sentence each on the shells with a von Mises limit, those without, and those with no result."""
    limited, unlimited, sentences = digest.limited, digest.unlimited, []
    if limited.checked:
        row, shells = digest.element(limited.worst), counted(limited.checked, "shell")
        state = f"EXCEEDED in {limited.beyond:,} of {shells}" if limited.beyond else f"kept in {shells}"
        sentences.append(
            f"Von Mises limit {state}: highest utilisation {utilisation_text(limited.value)}, "
            f"{row['stress']:.1f} MPa against {row[arrays.LIMIT]:.1f} in element {row['element']}, "
            f"case {row['case']}."
        )
    if unlimited.checked:
        row = digest.element(unlimited.worst)
        above = f" ABOVE THE YIELD STRESS: {counted(unlimited.beyond, 'shell')}." if unlimited.beyond else ""
        sentences.append(
            f"No von Mises limit for {counted(unlimited.checked, 'shell')}, so no check. The stress reaches "
            f"{utilisation_text(unlimited.value)} of the yield stress: {row['stress']:.1f} MPa in element "
            f"{row['element']}, case {row['case']}.{above}"
        )
    if digest.unscreened:
        sentences.append(
            f"No von Mises result for {counted(digest.unscreened, 'shell')}: excluded, of an unsupported "
            "section or material, or without stress in a load case."
        )
    return sentences


def limit_text(measure: Measure) -> str:
    """The limit of a mesh measure, such as `at most 4`."""
    return f"at {'least' if measure.array in arrays.MINIMA else 'most'} {measure.limit:g}"


def mesh_sentence(digest: Digest) -> str:
    """The sentence on which limits of the mesh are broken, and by how many shells."""
    faults = [
        f"{MEASURE_TITLES[each.array]} ({limit_text(each)}, worst {each.value:.4g}) in "
        f"{counted(each.beyond, 'shell')}"
        for each in digest.mesh
        if each.beyond
    ]
    if faults:
        return f"The mesh is outside the limit on {listed(faults)}."
    titles = [MEASURE_TITLES[each.array].removesuffix(" in degrees") for each in digest.mesh if each.checked]
    return f"The mesh is within the limits on {listed(titles)}." if titles else "The mesh is not checked."
