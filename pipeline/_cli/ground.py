"""`underfoot ground`: how a site-investigation file was understood."""

import json
from pathlib import Path
from typing import Annotated

import typer

from pipeline._cli.options import AsJson


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="AGS4, AGS3, GEF, BRO-XML, or a table of strata.")],
    hole: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="The hole whose log is drawn. Repeat it for several.")
    ] = None,
    section: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw a section through the holes, as PNG, PDF or SVG.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """List a site investigation's holes, or draw their logs or a section. It says what it left out, and why."""
    from pipeline._ground import present
    from pipeline._ground.formats import read_ground

    found, names = read_ground(file), hole or []
    if found.means_all(names):
        chosen = [each for each in found.holes.values() if each.depth]
    else:
        chosen = [found.choose(name) for name in names] if names or len(found.holes) > 1 else [found.choose(None)]
    if section:
        from pipeline._ground.section import save_section

        save_section(found, chosen, section)
    if as_json:
        # Indenting a large file's holes would take longer than reading them.
        print(json.dumps(present.as_json(found, *chosen), indent=2 if len(found.holes) < 200 else None))
        return
    from pipeline._messages.console import say

    lines = [f"Format   {found.format}"]
    for each in chosen:
        lines += ["", f"Hole {each.id}, by depth in m", *present.log(each)]
    if not chosen:
        lines += ["", *present.listing(found), "", "Add --hole ID to draw a log, or --section FILE.png for a section."]
    if notes := found.notes(*chosen):
        lines += ["", "Notes:", *(f"  - {note}" for note in notes)]
    if section:
        lines += ["", f"Wrote {section}"]
    say("\n".join(lines))
