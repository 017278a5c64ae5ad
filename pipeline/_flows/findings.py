"""What a step found, in a few lines for the flow's log. A step is known by what it gives."""

from collections.abc import Iterator
from logging import INFO, WARNING

from pipeline._messages.flags import doubts
from pipeline._messages.wording import number
from pipeline._model.ingest import Inputs
from pipeline._model.simulate import Assessed
from pipeline._model.solve import Flow
from pipeline._site.grounds import OWN
from pipeline._weather.record import count_rows, step_name, when

Line = tuple[int, str]


def findings(result: object) -> Iterator[Line]:
    """Each line with its level. Flags are warnings, and are told once, by the step that has them all."""
    match result:
        case Inputs(weather=weather):
            table, rain = weather.table, weather.table["precipitation"].sum()
            period = f"{count_rows(len(table))} of {step_name(weather.step)}, {when(table.index[0])} to "
            yield INFO, f"Read {weather.format}: {period}{when(table.index[-1])}, with {rain:,.0f} mm of precipitation."
            yield from ((INFO, note) for note in weather.notes)
        case Flow(dataset=flow):
            error = float(abs(flow["mass_balance_error"]).max())
            yield INFO, f"Solved {flow.sizes['depth']} depths. The water balance closes to {number(error)} mm."
        case dict() if OWN in result:  # something of each ground
            yield from dict.fromkeys(line for each in result.values() for line in findings(each))
        case Assessed(footings=footings, verdict=verdict):
            for name, footing in footings.items():
                yield INFO, f"The lowest capacity of {name} is {number(footing.weakest.governing.min(), 0)} kPa."
            yield from ((WARNING, doubt) for doubt in doubts(verdict.doubts))
        case (dict() as inputs, _):  # an update's weather comes with its forecast
            yield from findings(inputs)
        case _ if hasattr(result, "flows"):  # and its soil with checkpoints
            yield from findings(result.flows)
        case _ if hasattr(result, "schedule") and hasattr(result, "flags"):
            yield from ((WARNING, doubt) for doubt in doubts(result.flags))
        case _ if hasattr(result, "cases"):
            for case in result.cases:
                yield from ((level, f"{case.name}: {line}") for level, line in findings(case.inputs))
