"""Materials: MAT1 with its yield stress, and the others by name."""

import math
from collections.abc import Mapping

from fepost.model import IdIndex, Material
from fepost.model.arrays import Ints
from fepost_adapters.nastran.syntax.cards import Bulk, Cards, Record

_NOT_ISOTROPIC = ("MAT2", "MAT3", "MAT8", "MAT9", "MAT11", "MAT12", "MATORT", "MAT9ORT")
_NOT_LINEAR = ("MATHE", "MATHP", "MATG")
MATERIAL_CARDS = ("MAT1", "MATS1", *_NOT_ISOTROPIC, *_NOT_LINEAR)


class Materials:
    """A deck's materials. `unsupported` gives for each the reason why it cannot be assessed, if any."""

    def __init__(self, bulk: Bulk, names: Mapping[int, str]) -> None:
        cards = bulk.cards("MAT1", *_NOT_ISOTROPIC, *_NOT_LINEAR)
        ids = cards.integers(0)
        cards.refuse_duplicates(ids, "material")
        self._index = IdIndex(ids)
        plastic = {
            card.integer(0): card.real(6, math.nan)
            for card in bulk.cards("MATS1").records()
            if card.word(2).startswith("PLAST")
        }
        self.materials: list[Material] = []
        self.unsupported: list[str] = []
        for kind in ("MAT1", *_NOT_ISOTROPIC, *_NOT_LINEAR):
            for card in bulk.cards(kind).records():
                number = card.integer(0)
                name = names.get(number) or f"{kind} {number}"
                if kind == "MAT1":
                    self._add_isotropic(card, name, plastic.get(number, math.nan))
                else:
                    self.materials.append(Material(name, math.nan, math.nan))
                    lack = "isotropic" if kind in _NOT_ISOTROPIC else "linear elastic"
                    self.unsupported.append(f"material that is not {lack} ({kind})")

    def _add_isotropic(self, card: Record, name: str, plastic_limit: float) -> None:
        youngs, shear, poisson = (card.real(field, math.nan) for field in (1, 2, 3))
        if math.isnan(youngs):
            youngs = 2 * (1 + poisson) * shear
        elif math.isnan(poisson):
            # With E alone, Nastran takes both G and nu as zero.
            poisson = youngs / (2 * shear) - 1 if shear > 0 else 0.0
        limits = (plastic_limit, card.real(8, math.nan), abs(card.real(9, math.nan)))
        yield_stress = min((limit for limit in limits if limit > 0), default=math.nan)
        self.materials.append(Material(name, youngs, poisson, yield_stress))
        is_elastic = youngs > 0 and -1 < poisson <= 0.5
        self.unsupported.append("" if is_elastic else "material without valid elastic constants")

    def find(self, cards: Cards, ids: Ints) -> Ints:
        """The position of the material that each card names; 0 gives -1."""
        return cards.look_up("material", ids, self._index, optional=True)

    def reason(self, position: int) -> str:
        """Why elements of this material cannot be assessed, or nothing."""
        return self.unsupported[position] if position >= 0 else "no material"
