"""The site's load cases, and what each puts on a footing."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from capacity.internal import PSI, Kind, LoadCase
from pipeline._site.section import Mistake, Section
from pipeline._site.values import GRAVITY, Number, Unit

ON_A_PAD = Unit("kN", "400 kN", others={"kg": GRAVITY}), Unit("kN*m", "200 kNm", others={"kg*m": GRAVITY})
ON_A_STRIP = Unit("kN/m", "120 kN/m", others={"kg/m": GRAVITY}), Unit("kN", "30 kNm/m", others={"kg": GRAVITY})
"""The units of a force and of a moment."""


def _either(pad: Unit, strip: Unit) -> Unit:
    return Unit(pad.unit, pad.example, others={strip.unit: 1.0, **pad.others, **strip.others})


SignedForce = Annotated[float, _either(ON_A_PAD[0], ON_A_STRIP[0]), Field(ge=-1e9, le=1e9)]
UnsignedForce = Annotated[float, _either(ON_A_PAD[0], ON_A_STRIP[0]), Field(ge=0, le=1e9)]
Moment = Annotated[float, _either(ON_A_PAD[1], ON_A_STRIP[1]), Field(ge=-1e10, le=1e10)]


class DeclaredCase(Section):
    """A load case, under a name of your choice. Its `kind` alone may stand for it, as in `G: permanent`."""

    kind: Kind = Field(description="No two cases of wind act together, and none settles a footing.")
    psi0: Number | None = Field(
        None, ge=0, le=1, description="Its share beside a leading case: by default 0.7 imposed, 0.5 snow, 0.6 wind."
    )
    psi2: Number | None = Field(None, ge=0, le=1, description="Its lasting share: by default 0.3 imposed, else 0.")
    reverses: bool = Field(False, description="Whether it also acts with every sign changed.")

    @model_validator(mode="after")
    def _permanent_is_always_there(self) -> Self:
        for key, always in (("psi0", (None, 1)), ("psi2", (None, 1)), ("reverses", (False,))):
            if self.kind == "permanent" and getattr(self, key) not in always:
                raise Mistake(key, "a permanent case always acts, whole and one way", "Remove it, or change the `kind`")
        return self

    def build(self, name: str) -> LoadCase:
        """The case as the `capacity` package takes it. What lasts of it is there beside any other."""
        usual_psi0, usual_psi2 = PSI[self.kind]
        psi0 = max(usual_psi0, self.psi2 or 0.0) if self.psi0 is None else self.psi0
        psi2 = min(usual_psi2, psi0) if self.psi2 is None else self.psi2
        return LoadCase(name, self.kind, psi0, psi2, self.reverses)


class Load(Section):
    """What one case puts on top of the footing, in kN and kN·m (for each metre of a strip). A number is `vertical`."""

    vertical: SignedForce = Field(0.0, description="Downward is positive.")
    horizontal: SignedForce = Field(0.0, description="Across the width.")
    horizontal_length: SignedForce = Field(0.0, description="Along the length.")
    moment: Moment = Field(0.0, description="Across the width, positive the way that a positive `horizontal` tips it.")
    moment_length: Moment = Field(0.0, description="Along the length, likewise.")


def _standing_for(key: str) -> BeforeValidator:
    def whole(given: Any) -> Any:
        if given is None:
            raise Mistake("", "this has no value", f"Give its `{key}`, or remove it")
        return given if isinstance(given, dict | Section) else {key: given}

    return BeforeValidator(whole)


_Name = Annotated[str, Field(min_length=1, max_length=60)]
LoadCases = dict[_Name, Annotated[DeclaredCase, _standing_for("kind")]]
Loads = dict[_Name, Annotated[Load, _standing_for("vertical")]]
