"""`underfoot calibrate`."""

from datetime import datetime
from typing import Annotated

import typer

from pipeline._cli.options import Direct, OutFolder, SiteFile

_UNTIL = typer.Option(
    formats=["%Y-%m-%d"], metavar="DATE", help="Fit the readings up to this day, like 2023-12-31, and test on the rest."
)


def command(
    site_file: SiteFile, out: OutFolder, until: Annotated[datetime | None, _UNTIL] = None, direct: Direct = False
) -> None:
    """Fit the soil and its cover to the site's sensors."""
    from pipeline._flows.launch import launch

    site, result = launch("calibrate", site_file, out, until and until.date(), direct=direct)

    from pipeline._calibrate.report import findings, headline
    from pipeline._messages.console import say, show_flags
    from pipeline._site.site import display

    say(site.name)
    say("\n  ".join([headline(result.summary), *findings(result.summary)]))
    show_flags(result.doubts, display(site))
    say(f"Fitted site: {out / 'site.yaml'}")
    say(f"Report: {out / 'report.html'}")
