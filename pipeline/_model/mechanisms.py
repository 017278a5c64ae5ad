"""What the user hears while a site's failure mechanisms are found, and if one cannot be."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext

from capacity.internal import NoMechanismError, reporting
from pipeline._messages.bar import Bar
from pipeline._messages.errors import RunError


@contextmanager
def finding_mechanisms(tell: Callable[[str], None] | None = None) -> Iterator[None]:
    """Within this, `tell` hears of the progress of each long search, and one that fails is a `RunError`."""
    try:
        with reporting(Bar(tell, "find failure mechanisms")) if tell else nullcontext():
            yield
    except NoMechanismError as error:
        raise RunError(str(error)) from None
