"""The whole site file, and the checks that span its sections."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PrivateAttr, ValidationInfo, field_validator, model_validator

from capacity.internal import Reason
from pipeline._messages.display import Display
from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._site.design import Capacity, Design
from pipeline._site.footings import Footing, check_places, declare_cases
from pipeline._site.grounds import OWN, SECTIONS, Ground, Groundwater, Layers, NamedGround, grounds_under
from pipeline._site.hydrology import Hydrology
from pipeline._site.load_cases import LoadCases
from pipeline._site.monitor import Monitor
from pipeline._site.needs import check_layers, check_names, check_needs
from pipeline._site.platform import Platform
from pipeline._site.scenarios import Scenario, check_scenarios
from pipeline._site.section import Mistake, OneOrMore, Section, suggest
from pipeline._site.sensors import Sensor
from pipeline._site.trees import Tree
from pipeline._site.uncertainty import Uncertainty, spreads
from pipeline._site.values import Angle, Length


class Site(Section):
    """A checked site file. Its attributes are the file's keys, in m, day, kPa, kN and degrees. It cannot be changed."""

    name: str = Field("Site", description="The title of the reports.")
    title_block: dict[str, str] = Field(
        default_factory=dict, description="Any keys, such as `job` and `revision`, for the head of each report."
    )
    units: Literal["si", "us"] = Field("si", description="Of the terminal and the reports. Data files stay SI.")
    latitude: Angle | None = Field(
        None, ge=-90, le=90, description="North is positive. For evaporation, the season of leaf and gridded weather."
    )
    longitude: Angle | None = Field(None, ge=-180, le=360, description="East is positive. For gridded weather.")
    elevation: Length | None = Field(None, ge=-500, le=9000, description="Above sea level, for evaporation [m].")
    climate: Climate | None = Field(None, description="The weather. `capacity` and `curve` do without it.")
    soil: Layers = Field(description="The layers, from the top down.")
    groundwater: Groundwater = Field(None, description="A water table, or `free_drainage` where it is far below.")
    hydrology: Hydrology = Field(Hydrology(), description="The flow, its start and the surface.")
    grounds: dict[str, NamedGround] = Field(
        default_factory=dict, description="Other grounds, by name. The site's own is called `site`."
    )
    platform: Platform | None = Field(None, description="A working platform, laid on every ground.")
    load_cases: LoadCases = Field(default_factory=dict, description="The cases of the footings' `loads`, by name.")
    footings: tuple[Footing, ...] = Field(min_length=1, description="The footings, as a list or from a table.")
    trees: Annotated[tuple[Tree, ...], OneOrMore()] = Field((), description="The trees whose roots may dry a clay.")
    capacity: Capacity = Field(Capacity(), description="How capacity and settlement are found.")
    design: Design = Field(Design(), description="What the footings must meet.")
    scenarios: tuple[Scenario, ...] = Field((), description="For `envelope`, besides the record, which is `observed`.")
    uncertainty: Uncertainty | None = Field(None, description="For `envelope`: the keys that are drawn at random.")
    sensors: Annotated[tuple[Sensor, ...], OneOrMore()] = Field(
        (), description="Measured suction and water content, for `calibrate` and `monitor`."
    )
    monitor: Monitor = Field(Monitor(), description="When `underfoot monitor` raises an alert, and who hears.")

    _path: Path = PrivateAttr(Path("site file"))
    _table: Path | None = PrivateAttr(None)  # that of the footings, if they are in one
    _source: dict[str, str] = PrivateAttr(default_factory=dict)  # the file's name and SHA-256, as it was read
    _flags: list[Reason] = PrivateAttr(default_factory=list)  # doubts about the file itself

    @field_validator("grounds", mode="before")
    @classmethod
    def _ground_names(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        for name in given:
            if str(name) == OWN or not 0 < len(str(name).strip()) <= 100:
                cure = f"Use another name, of up to 100 letters: `{OWN}` is the site's own ground"
                raise Mistake("", f"`{str(name)[:60]}` cannot be the name of a ground", cure)
        return {str(name): {} if ground is None else ground for name, ground in given.items()}

    @field_validator("title_block", mode="before")
    @classmethod
    def _as_text(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return {str(key): value if isinstance(value, dict | list) else _text(value) for key, value in given.items()}

    @model_validator(mode="after")
    def _sections_agree(self, info: ValidationInfo) -> Self:
        grounds, settlement = grounds_of(self), (info.context or {}).get("settlement", True)
        for ground in grounds.values():
            check_layers(ground)
        check_names(self.footings)
        check_places(self.footings)
        declare_cases(self.footings, self.load_cases)
        for index, footing in enumerate(self.footings):
            key = f"footings.{index}"
            if self.trees and footing.x is None:
                problem = f"{footing.name} has no place, so its distance from the trees is not known"
                raise Mistake(f"{key}.x", problem, "Add its `x` and `y`, in m")
            try:
                names = grounds_under(footing, self.grounds)
            except Mistake as error:
                raise Mistake(f"{key}.{error.key}", error.problem, error.cure) from None
            for name in names:
                check_needs(grounds[name], footing, self.capacity, settlement=settlement, key=key)
        for key, sensors in {"sensors": self.sensors, "monitor.tensiometers": self.monitor.tensiometers}.items():
            for index, sensor in enumerate(sensors):
                if sensor.ground not in grounds:
                    problem = f"`{sensor.ground[:60]}` is not a ground of this site"
                    raise Mistake(f"{key}.{index}.ground", problem, suggest(sensor.ground, list(grounds)))
        check_scenarios(self.scenarios)
        spreads(self)
        return self


def _text(value: Any) -> str:
    return "" if value is None else str(value)


def grounds_of(site: Site) -> dict[str, Ground]:
    """The site's own ground, and then each named one, with what it leaves out taken from that, under any platform."""
    own = Ground(site.soil, site.groundwater, site.hydrology, site.latitude, path=site._path)
    grounds = {OWN: own}
    for name, named in site.grounds.items():
        given = {section: getattr(named, section) for section in SECTIONS if getattr(named, section) is not None}
        grounds[name] = replace(own, name=name, written_under=dict.fromkeys(given, f"grounds.{name}."), **given)
    return {name: ground.under(site.platform) for name, ground in grounds.items()}


def mistake(site: Site, key: str, problem: str, cure: str) -> InputError:
    """The error for a key that is valid by itself, but wrong or missing for the job in hand."""
    return InputError(site._path, key, problem, cure)


def display(site: Site) -> Display:
    """How the site's results are shown."""
    return Display(site.units == "us", tuple(footing.name for footing in site.footings))
