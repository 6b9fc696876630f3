"""Surfaces, and the ties, couplings and multi-point constraints of all instances."""

import numpy as np

from fepost.model.arrays import Ints
from fepost_adapters.abaqus.assembly import Assembly, Scope
from fepost_adapters.abaqus.keywords import refuse_parameters
from fepost_adapters.keyword.cards import Card, look_up
from fepost_adapters.keyword.carriers import Spread, by_hub, carriers_of
from fepost_adapters.keyword.fields import canonical
from fepost_adapters.keyword.links import Links, coincide, read_links
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.surfaces import FIRST_EDGE, NEGATIVE, POSITIVE, Surface, read_surface, union
from fepost_adapters.keyword.table import Table

# A shell that is listed without a face takes part with both.
BOTH_FACES = -2
_SHELL_FACES = {
    "SPOS": POSITIVE,
    "SNEG": NEGATIVE,
    **{f"E{edge + 1}": FIRST_EDGE + edge for edge in range(4)},
    "": BOTH_FACES,
}
_WITHOUT_MESH = ("SEGMENTS", "CYLINDER", "REVOLUTION", "CUTTINGSURFACE")
_NO_SUPPORT = ("SHELLTOSOLIDCOUPLING", "EMBEDDEDELEMENT", "FASTENER", "CONNECTORSECTION")


def read_joints(assembly: Assembly) -> tuple[dict[str, Surface], Links]:
    """The surfaces under the names that the steps use, and the links."""
    known: dict[str, Surface] = {}
    links = Links()
    for scope in assembly.scopes:
        surfaces = {} if scope.name else known
        for card in scope.cards_of("SURFACE"):
            name = canonical(card.required("NAME"))
            surfaces[name] = union([surfaces.get(name, Surface()), _surface(card, scope.mesh, surfaces)])
        _add_links(links, scope, surfaces)
        known.update({canonical(scope.qualified(name)): each for name, each in surfaces.items()})
    return known, links


def _surface(card: Card, mesh: Mesh, surfaces: dict[str, Surface]) -> Surface:
    if card.option("COMBINE") == "UNION":
        return union([look_up("surface", name, surfaces, row) for row in card.rows() for name in row.fields])
    refuse_parameters(card, "COMBINE", "CROP", remedy="List the surface's faces.")
    return Surface() if card.option("TYPE") in _WITHOUT_MESH else read_surface(card, mesh, _SHELL_FACES)


def _add_links(links: Links, scope: Scope, surfaces: dict[str, Surface]) -> None:
    common = []
    for card in scope.cards:
        if card.keyword == "KINEMATICCOUPLING":
            _add_coupling(links, card, scope.mesh)
        elif (
            card.keyword in _NO_SUPPORT
            or (card.keyword == "TIE" and card.has("TIEDNSET"))
            or (card.keyword == "MPC" and card.has("USER"))
        ):
            links.loose.add(card.title)
        elif card.keyword != "MPC":
            common.append(card)
    _add_constraints(links, [card for card in scope.cards_of("MPC") if not card.has("USER")], scope.mesh)
    found = read_links(common, scope.mesh, surfaces)
    links.rigid += found.rigid
    links.loose |= found.loose
    links.carriers += found.carriers
    for one, other in found.ties:
        # The face of a solid has no nodes here.
        if len(one) and len(other):
            links.ties.append((one, other))
        elif len(one) or len(other):
            links.loose.add("*TIE")


def _add_coupling(links: Links, card: Card, mesh: Mesh) -> None:
    """Read a `*Kinematic Coupling`: lines of node, first and last degree of freedom; none means all."""
    table = Table(card)
    rows, nodes = mesh.nodes.resolve(table, table.column(0))
    first = table.integers(table.column(1), default=0)
    last = np.where(first == 0, 6, np.maximum(first, table.integers(table.column(2), default=0)))
    held = [nodes[((first <= freedom) & (last >= freedom))[rows]] for freedom in (1, 2, 3)]
    links.rigid.append(np.intersect1d(held[0], np.intersect1d(held[1], held[2])))
    is_rigid = np.isin(nodes, links.rigid[-1]).all()
    links.carriers += carriers_of(card, mesh, np.unique(nodes), Spread.RIGID if is_rigid else Spread.BALANCED)
    if not is_rigid:
        links.loose.add(card.title)


def _add_constraints(links: Links, cards: list[Card], mesh: Mesh) -> None:
    """Read `*MPC`: BEAM, TIE and PIN join nodes that coincide, and hold several that follow one."""
    pairs = [_followers(links, card, mesh) for card in cards]
    if not pairs:
        return
    follower, leader = np.unique(np.concatenate(pairs), axis=0).T
    is_tie = coincide(mesh, follower, leader) & np.isin(leader, mesh.connectivity)
    is_rigid = ~is_tie & (np.bincount(leader[~is_tie], minlength=len(mesh.xyz))[leader] > 1)
    if is_tie.any():
        links.ties.append((follower[is_tie], leader[is_tie]))
    links.rigid.append(follower[is_rigid])
    pair, is_single = np.column_stack([follower, leader]), ~is_tie & ~is_rigid
    links.carriers += by_hub(pair[is_rigid], Spread.RIGID)
    single = np.concatenate([pair[is_single], pair[:, ::-1]])
    links.carriers += by_hub(single[~np.isin(single[:, 1], mesh.connectivity)], Spread.BALANCED)
    if not (is_tie | is_rigid).all():
        links.loose.add("*MPC")


def _followers(links: Links, card: Card, mesh: Mesh) -> Ints:
    """Pairs of dependent and independent node. Sets follow one node, or pair off in order."""
    table = Table(card)
    kinds, which = table.words(table.column(0))
    is_read = np.isin(kinds, ["BEAM", "TIE", "PIN"])[which]
    sides = []
    for column in (1, 2):
        rows, nodes = mesh.nodes.resolve(table, table.columns(0, 3)[is_read, column])
        order = np.argsort(rows, kind="stable")
        sides.append((rows[order], nodes[order], np.bincount(rows, minlength=is_read.sum())))
    (row, follower, followers), (_, leader, leaders) = sides
    fits = ((leaders == 1) | (leaders == followers))[row]
    rank = np.arange(len(row)) - (np.cumsum(followers) - followers)[row]
    partner = (np.cumsum(leaders) - leaders)[row] + np.where(leaders[row] == 1, 0, rank)
    if not (is_read.all() and fits.all()):
        links.loose.add("*MPC")
    return np.column_stack([follower[fits], leader[partner[fits]]])
