"""Quantities and sentences in the reader's units."""

import pickle

import pytest

from capacity.internal import Quantity, Words
from pipeline._messages.display import _US, Display
from pipeline._tables.quantities import factor

US = Display(us=True)


@pytest.mark.parametrize("unit", _US)
def test_each_unit_is_converted_as_pint_does(unit):
    target = US.unit(unit).replace("·", "*").replace("²", "**2").replace("³", "**3")
    assert US.value(1.0, unit) == pytest.approx(factor(unit, target))


def test_words_convert_their_quantities_and_never_users_text():
    words = "On {site}: " + Words("{name} rises by {rise}.", name="Pad {2} 2 m", rise=Quantity(25.4, "mm", 0))
    assert words == Display().words(words) == "On {site}: Pad {2} 2 m rises by 25 mm."
    assert US.words(pickle.loads(pickle.dumps(words))) == "On {site}: Pad {2} 2 m rises by 1 in."
    assert US.words("Write `1.5 m`, not 150 mm") == "Write `1.5 m`, not 150 mm"
