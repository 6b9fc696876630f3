"""Small stiffened decks, and what their account says of the rule book's requirements."""

import fepost
from fepost.results.account import State, Topic
from support.meshes import TEE, Mesh, rectangle


def stiffened_deck(b=700, t=14.0, section=TEE, across=2):
    """Three panels 2400 long, held all round."""
    mesh, corners = Mesh(), rectangle(2400, 3 * b)
    mesh.plate(corners, 2 * across, 3 * across, thickness=t, group="deck")
    for at in range(4):
        mesh.hold(corners[at - 1], corners[at], "3")
    for y in (b, 2 * b):
        mesh.beams((0, y, 0), (2400, y, 0), section)
    return mesh


def checked(model, folder, job="", **options):
    (folder / "job.toml").write_text(f"# A job.\n{job}")
    return fepost.check(model, job=folder / "job.toml", **options)


def against(result):
    """The state of each requirement that is failed or open, by its id."""
    entries = result.findings.account.having(State.FAILED, State.OPEN)
    return {each.id: str(each.state) for each in entries if each.topic == Topic.REQUIREMENT}


def entry(result, name):
    (found,) = (each for each in result.findings.account.entries if each.id == name)
    return found
