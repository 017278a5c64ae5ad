"""`underfoot run`."""

from pipeline._cli.options import Direct, OutFolder, SiteFile


def command(site_file: SiteFile, out: OutFolder, direct: Direct = False) -> None:
    """Capacity and settlement through the weather, and the report."""
    from pipeline._flows.launch import launch

    _, account = launch("run", site_file, out, direct=direct)

    from pipeline._run.terminal import show_run

    show_run(account, out)
