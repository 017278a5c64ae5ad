"""The terminal: results on standard output, all else on standard error. Users' text is never read as markup."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from pipeline._messages.display import SI, Display
from pipeline._messages.errors import printable

if TYPE_CHECKING:
    from capacity.internal import Reason


class _Terminal(Console):
    def render_str(self, text: str, **options: Any) -> Text:
        return super().render_str(printable(text), **options)


out = _Terminal(markup=False, highlight=False, emoji=False)
err = _Terminal(markup=False, highlight=False, emoji=False, stderr=True)


def say(line: str = "") -> None:
    """Print a line of the result, and leave its wrapping to the terminal."""
    out.print(line, soft_wrap=True)


def show_flags(flags: Iterable["Reason"], show: Display = SI, said: Sequence[str] = ()) -> None:
    """Print the doubts, if there are any but those already `said`."""
    from pipeline._messages.flags import doubts

    if lines := doubts(flags, show, said):
        say("\n  - ".join(["Doubts, the gravest first:", *lines]))


def show_table(heads: Sequence[str], rows: Sequence[Sequence[str]], text: int = 1) -> None:
    """Print a table, uncut at any width."""
    say("\n".join(table_lines(heads, rows, text)))


def table_lines(heads: Sequence[str], rows: Sequence[Sequence[str]], text: int = 1) -> Iterator[str]:
    """A table's lines. The first `text` columns are words, and a head may have several lines."""
    deep = max(head.count("\n") for head in heads)
    lines = [*zip(*(("\n" * (deep - head.count("\n")) + head).split("\n") for head in heads), strict=True), *rows]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        pads = (" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True))
        cells = (c + pad if at < text else pad + c for at, (c, pad) in enumerate(zip(line, pads, strict=True)))
        yield "  ".join(cells).rstrip()


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Gives a function to call as each step begins: a spinner in a terminal, and a line each in a log."""
    if err.is_terminal:
        with err.status("") as status:
            yield lambda step: status.update(Text(printable(f"{step} ...")))
    else:
        yield lambda step: err.print(f"{step} ...")
