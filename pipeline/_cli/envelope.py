"""`underfoot envelope`."""

from typing import Annotated

import typer

from pipeline._cli.options import Direct, OutFolder, SiteFile

Workers = Annotated[
    int | None,
    typer.Option(min=1, max=256, metavar="N", help="Local processes. By default one a core, if the study is large."),
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="A running Dask scheduler to use instead.")]


def command(
    site_file: SiteFile, out: OutFolder, workers: Workers = None, scheduler: Scheduler = None, direct: Direct = False
) -> None:
    """Size the footings for rare years, scenarios and uncertain soil. Run it again to resume."""
    from pipeline._flows.jobs import check_workers
    from pipeline._flows.launch import launch

    check_workers(workers, scheduler)
    _, results = launch("envelope", site_file, out, direct=direct, workers=workers, scheduler=scheduler)

    from pipeline._envelope.words import show_envelope

    show_envelope(results, out)
