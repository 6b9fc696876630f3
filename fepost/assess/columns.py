"""Unit and meaning of every table column."""

from typing import NamedTuple


class Column(NamedTuple):
    unit: str
    meaning: str


COLUMNS = {
    "panel": Column("", "panel id"),
    "group": Column("", "the smallest named group that holds most of the member"),
    "shape": Column("", "rectangular, irregular, triangular, curved or opening"),
    "model": Column("", "panel model: SP-A, SP-B, UP-A or UP-B"),
    "case": Column("", "governing load case"),
    "mode": Column("", "governing failure mode"),
    "a": Column("mm", "long edge of the equivalent rectangle"),
    "b": Column("mm", "short edge of the equivalent rectangle"),
    "t": Column("mm", "net thickness"),
    "yield": Column("MPa", "yield stress"),
    "sigma_x": Column("MPa", "reference stress along a, compression positive"),
    "sigma_y": Column("MPa", "reference stress along b, compression positive"),
    "psi_y": Column("", "edge stress ratio of sigma_y"),
    "tau": Column("MPa", "reference shear stress"),
    "pressure": Column("kPa", "mean lateral pressure"),
    "sigma_x_mean": Column("MPa", "mean stress along a"),
    "f_long": Column("", "edge restraint factor F_long"),
    "eta_plate": Column("", "utilisation factor of the plate"),
    "eta_act": Column("", "highest utilisation factor of all modes"),
    "eta_all": Column("", "allowable utilisation factor"),
    "utilisation": Column("", "eta_act / eta_all"),
    "status": Column("", "pass, fail or not assessed"),
    "reason": Column("", "why the member is not assessed"),
    "psi_x": Column("", "edge stress ratio of sigma_x"),
    "E": Column("MPa", "Young's modulus"),
    "nu": Column("", "Poisson's ratio"),
    "criterion": Column("", "acceptance criterion of the governing case"),
    "safety_factor": Column("", "partial safety factor S"),
    "free_edge": Column("", "the edge that is free: long, short or none"),
    "stresses": Column("", "how the reference stresses were formed: fitted or mean"),
    "flags": Column("", "model boundary, mirrored"),
    "t_gross": Column("mm", "thickness before the corrosion addition is taken off"),
    "area": Column("mm2", "area in the mesh"),
    "elements": Column("", "number of elements"),
    "element": Column("", "the member's lowest-numbered element"),
    "x": Column("mm", "centroid"),
    "y": Column("mm", "centroid"),
    "z": Column("mm", "centroid"),
}
