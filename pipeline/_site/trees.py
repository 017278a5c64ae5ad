"""The `trees` list: where each tree stands, how thirsty it is and how tall it will grow."""

import re
from difflib import get_close_matches
from typing import Literal, NamedTuple, Self

from pydantic import Field, field_validator, model_validator

from pipeline._site.section import Mistake, Section, spelled
from pipeline._site.values import Length

Demand = Literal["low", "moderate", "high"]

# Mature heights [m], by water demand and whether the tree is a conifer: NHBC Standards 4.2, at second hand.
_HEIGHTS: dict[tuple[Demand, bool], dict[str, float]] = {
    ("high", False): {
        "English elm": 24, "Wheatley elm": 22, "Wych elm": 18, "Eucalyptus": 18, "Hawthorn": 10, "English oak": 20,
        "Holm oak": 16, "Red oak": 24, "Turkey oak": 24, "Hybrid black poplar": 28, "Lombardy poplar": 25,
        "White poplar": 15, "Crack willow": 24, "Weeping willow": 16, "White willow": 24,
    },
    ("moderate", False): {
        "Acacia": 18, "Alder": 18, "Apple": 10, "Ash": 23, "Bay laurel": 10, "Beech": 20, "Blackthorn": 8,
        "Japanese cherry": 9, "Laurel cherry": 8, "Orchard cherry": 12, "Wild cherry": 17, "Horse chestnut": 20,
        "Sweet chestnut": 24, "Lime": 22, "Japanese maple": 8, "Norway maple": 18, "Mountain ash": 11, "Pear": 12,
        "Plane": 26, "Plum": 10, "Sycamore": 22, "Tree of heaven": 20, "Walnut": 18, "Whitebeam": 12,
    },
    ("low", False): {
        "Birch": 14, "Elder": 10, "Fig": 8, "Hazel": 8, "Holly": 12, "Honey locust": 14, "Hornbeam": 17,
        "Laburnum": 12, "Magnolia": 9, "Mulberry": 9, "Tulip tree": 20,
    },
    ("high", True): {
        "Lawsons cypress": 18, "Leyland cypress": 20, "Monterey cypress": 20,
    },
    ("moderate", True): {
        "Cedar": 20, "Douglas fir": 20, "Larch": 20, "Monkey puzzle": 18, "Pine": 20, "Spruce": 18,
        "Wellingtonia": 30, "Yew": 12,
    },
}  # fmt: skip


class TreeKind(NamedTuple):
    """What a tree does to a clay depends on these alone. The `height` [m] is that at maturity."""

    demand: Demand
    conifer: bool
    height: float


SPECIES = {name: TreeKind(*kind, height) for kind, heights in _HEIGHTS.items() for name, height in heights.items()}


class Tree(Section):
    """A tree that stands, was felled, or may be planted. Give its `species`, or its `water_demand` and `height`."""

    x: Length = Field(ge=-1e8, le=1e8, description="With `y`, the place of its trunk on plan, in m.")
    y: Length = Field(ge=-1e8, le=1e8, description="Every footing then needs a place too.")
    species: str | None = Field(
        None, description="One of NHBC's, which gives the other keys where they are left out.", examples=list(SPECIES)
    )
    water_demand: Demand | None = Field(None, description="As NHBC classes it; take `high` if the tree is unknown.")
    height: Length | None = Field(None, ge=1, le=100, description="The height that it will reach, in m.")
    conifer: bool | None = Field(None, description="A conifer's roots spread about half as far.")

    @field_validator("species")
    @classmethod
    def _as_listed(cls, given: str | None) -> str | None:
        name: str | None = spelled(given and re.sub("['’]", "", given).strip(), SPECIES)
        return name if name in SPECIES else given

    @model_validator(mode="after")
    def _known_kind(self) -> Self:
        if self.species in SPECIES or (self.water_demand and self.height):
            return self
        if self.species is None:
            cure = "Give its `species`, such as `English oak`, or both its `water_demand` and its mature `height`"
            raise Mistake("height" if self.water_demand else "species", "this key is missing", cure)
        alike = _alike(self.species)
        cure = f"Use {' or '.join(f'`{name}`' for name in alike)}; or give" if alike else "Give"
        problem = f"`{self.species[:60]}` is not one of NHBC's species"
        raise Mistake("species", problem, f"{cure} its `water_demand` and its mature `height`")

    @property
    def kind(self) -> TreeKind:
        """That of its species, but for the keys that are given."""
        listed = SPECIES.get(self.species or "", TreeKind("high", False, 0.0))
        conifer = listed.conifer if self.conifer is None else self.conifer
        return TreeKind(self.water_demand or listed.demand, conifer, self.height or listed.height)

    @property
    def label(self) -> str:
        return self.species or f"tree of {self.water_demand} demand"


def _alike(given: str) -> list[str]:
    """The species of the same genus, or else those that are spelt nearly so."""
    genus = given.lower().split()[-1:]
    names = {name.lower(): name for name in SPECIES}
    near = [name for name in names if name.split()[-1:] == genus] or get_close_matches(given.lower(), names)
    return [names[name] for name in near]
