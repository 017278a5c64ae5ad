"""Damaged input gives a result or our own error, never a traceback."""

import io
import random
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from provider_samples import SAMPLES
from support import de_bilt
from test_tables import SPELLINGS

from benchmarks.inputs.fuzz import READERS, damage, shortened
from pipeline._messages.errors import InputError
from pipeline._site.groundwater import WaterTable
from pipeline._weather import prepare, read_levels, read_record
from pipeline._weather.complete.summary import summarise

pytestmark = pytest.mark.slow

ROUNDS = 15  # benchmarks/inputs/fuzz.py makes many more


def binary_files():
    table, book = de_bilt(20), io.BytesIO()
    table.to_excel(book, index=False)
    grid = np.ones((48, 2, 2)) * 1e-3
    data = xr.Dataset(
        {name: (("time", "lat", "lon"), grid, {"units": "m"}) for name in ("tp", "pev")},
        {"time": pd.date_range("2021-01-01", periods=48, freq="h"), "lat": [50, 51], "lon": [4, 5]},
    )
    return {"workbook": book.getvalue(), "netcdf": bytes(data.to_netcdf(engine="scipy"))}


FILES = {name: sample[1] for name, sample in SAMPLES.items()} | SPELLINGS | binary_files()
FILES["real weather"] = de_bilt(40).to_csv(index=False)
FILES["water table"] = "date,depth_m\n2021-01-15,1.5\n2021-02-15,1.7\n2021-03-15,2.0\n"


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", FILES)
def test_damage_gives_sound_weather_or_a_message(climate, name):
    whole, dice = FILES[name] if isinstance(FILES[name], bytes) else FILES[name].encode(), random.Random(name)
    for _ in range(ROUNDS):
        section = climate(damage(whole, dice), *dice.choice([[], [], [whole]]), gaps="climatology")
        with suppress(InputError):
            path = section.files[0]
            assert read_levels(path, WaterTable.model_validate({"file": path})).depth.between(-1, 500).all()
        with suppress(InputError):
            record = read_record(section, 50, 4)
            assert summarise(record)["missing_precipitation"] >= 0
            amounts = prepare(record, section, 50).table[["precipitation", "evaporation"]].to_numpy()
            assert (np.isfinite(amounts) & (amounts >= 0)).all()


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", READERS)
def test_every_reader_reads_its_samples_and_survives_their_damage(tmp_path, name):
    (read, samples), dice, path = READERS[name], random.Random(name), tmp_path / "sample"
    for whole in (shortened(sample, name) for sample in samples):
        path.write_bytes(whole)
        read(path)
        for _ in range(ROUNDS):
            path.write_bytes(damage(whole, dice))
            with suppress(InputError):
                read(path)
