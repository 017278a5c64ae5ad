"""Each job's verdict and its table of footings, for Prefect's interface and the flow's log."""

import hashlib
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from prefect import get_run_logger
from prefect.artifacts import create_markdown_artifact, create_table_artifact

if TYPE_CHECKING:
    from pipeline._envelope.results import Envelope
    from pipeline._run.report.verdict import Account

Row = dict[str, Any]


def publish_run(account: "Account", out: Path) -> None:
    """A row has the footing's status, and the check that it comes nearest to failing."""
    rows, verdicts = [], account.assessed.verdict.footings
    for name, verdict in verdicts.items():
        footing = account.figures[name]
        rows.append(
            {
                "footing": name,
                "status": verdict.status,
                "governing_check": verdict.governing.name,
                "utilisation": _figure(verdict.governing.greatest),
                "lowest_capacity_kpa": _figure(footing["lowest_capacity_kpa"]),
                "lowest_capacity_time": footing["lowest_capacity_time"],
                "pressure_kpa": _figure(footing["pressure_kpa"]),
                "greatest_settlement_mm": _figure(footing["greatest_settlement_mm"]),
            }
        )
    lines = [*map(account.headline, verdicts), *account.unproven.values()]
    _publish(account.assessed.project.site.name, lines, rows, out / "report.html")


def publish_envelope(results: "Envelope", out: Path) -> None:
    """A row for each footing, scenario and return period."""
    from pipeline._envelope.words import Account as StudyAccount

    capacities = results.dataset["governing_capacity"].transpose("footing", "scenario", "return_period").to_series()
    names = ("footing", "scenario", "return_period_years", "governing_capacity_kpa")
    rows = [dict(zip(names, (*labels, _figure(value)), strict=True)) for labels, value in capacities.items()]
    account = StudyAccount(results)
    _publish(
        account.site.name, [*map(account.headline, results.drawn), *account.overall[1:]], rows, out / "report.html"
    )


def publish_calibration(summary: dict[str, Any], out: Path) -> None:
    """A row for each fitted value."""
    from pipeline._calibrate.report import findings, headline

    rows = [{name: each[name] for name in ("key", "start", "fitted", "decided")} for each in summary["parameters"]]
    _publish(summary["site"], [headline(summary), *findings(summary)], rows, out / "report.html", "fitted values")


def publish_update(status: dict[str, Any]) -> None:
    """A row for each present level."""
    lines = [f"{alert['level'].capitalize()}: {alert['message']}" for alert in status["present"]]
    _publish(status["site"], lines, status["present"], Path(status["page"]))


def _publish(site: str, lines: Sequence[str], rows: list[Row], page: Path, listing: str = "footings") -> None:
    """The keys are the same each time that a folder is written, so Prefect shows its verdicts as one history."""
    page = page.absolute()
    words = re.findall("[a-z0-9]+", site.lower())[:6]
    key = "-".join([*words, hashlib.sha256(bytes(page)).hexdigest()[:6]])
    for line in lines:
        get_run_logger().info("%s", line)
    verdict = "\n".join(f"- {_plain(line)}" for line in lines)
    text = f"# {_plain(site)}\n\n{verdict}\n\nRead the flags and the limits in {_plain(str(page))}.\n"
    create_markdown_artifact(text, f"{key}-verdict", f"The verdict on {_plain(site)}")
    create_table_artifact(rows, f"{key}-{listing.replace(' ', '-')}", f"The {listing} of {_plain(site)}")


def _plain(text: str) -> str:
    """Users' text stays text in Markdown."""
    return re.sub(r"([\\`*_\[\]<>#|~&])", r"\\\1", " ".join(text.split()))


def _figure(value: float | None) -> float | None:
    return float(f"{value:.5g}") if value is not None and math.isfinite(value) else None
