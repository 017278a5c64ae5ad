import json

import numpy as np
import pandas as pd
import pytest
from provider_samples import NOAA, SAMPLES
from support import underfoot, write_site

from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._weather import read_record
from pipeline._weather.complete.summary import summarise

pytestmark = pytest.mark.slow

EVAPORATION = "date,evaporation_mm\n" + "".join(f"2021-03-0{day},1\n" for day in range(1, 4))


@pytest.mark.parametrize(
    "saved", [str.encode, lambda text: text.replace("\n", "\r\n").encode("utf-16")], ids=["as is", "windows"]
)
@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_is_known_by_its_content(record, name, saved):
    format, text, start, values = SAMPLES[name]
    result = record(saved(text))
    assert (result.format, result.table.index[0] + result.offset) == (format, pd.Timestamp(start))
    for variable, expected in values.items():
        np.testing.assert_allclose(result.table[variable], np.array(expected, dtype=float), rtol=1e-3, atol=1e-9)


@pytest.mark.parametrize(
    ("name", "rain"), [("bom rain", [0, 4.5, 4.5]), ("canada daily", [3, 3]), ("midas daily", [2, 2.5, 2.5])]
)
def test_a_total_over_several_days_is_shared_among_them(weather, name, rain):
    result = weather(SAMPLES[name][1], EVAPORATION)
    assert result.table["precipitation"].tolist() == rain
    assert [flag.code for flag in result.flags] == ["shared_total"]


def test_noaa_units_that_the_numbers_do_not_show_are_refused(refusal, record):
    text = NOAA.replace('"PRCP_ATTRIBUTES",', "") + "US1,A,2021-03-01,0.5,50,32\nUS1,A,2021-03-02,0,59,41\n"
    assert "`units: {precipitation: in}`" in refusal(text)
    assert record(text, units={"precipitation": "in"}).table.iloc[0].tolist() == pytest.approx([12.7, 0, 10])


def test_real_files_give_their_known_totals(shared):
    for entry in json.loads((shared / "providers" / "manifest.json").read_text()):
        climate = Climate(file=shared / "providers" / entry["file"])
        try:
            record = read_record(climate, **entry.get("point", {}))
        except InputError as error:
            assert f"station: {entry['may_refuse']}" in str(error)
            record = read_record(Climate(file=climate.file, station=entry["may_refuse"]))
        summary = summarise(record)
        for key, known in entry.get("expected", {}).items():
            assert summary[key] == (pytest.approx(known, rel=1e-4) if key.endswith("_mm") else known), entry["file"]


def test_the_command_says_what_was_understood(tmp_path):
    (tmp_path / "rain.csv").write_text("Date,Rain (in)\n2020-12-30,1\n2020-12-31,-999\n2021-01-02,0.5\n")
    summary = json.loads(underfoot("climate", tmp_path / "rain.csv", "--json").stdout)
    assert list(summary.values())[:7] == ["table", "2020-12-30", "2021-01-02", "1D", 38.1, 2, None]
    shown = underfoot("climate", tmp_path / "rain.csv").stdout
    assert all(words in shown for words in ("Rain (in), read as in", "25.4", "2 d from 2020-12-31", "-999"))


def test_the_command_takes_a_site_for_its_options(tmp_path):
    rain = pd.DataFrame({"date": ["2021-01-01", "2021-01-02"], "rain": [0.5, 0]})
    site = write_site(tmp_path, rain, climate={"file": "weather.csv", "units": {"precipitation": "in"}})
    refused = underfoot("climate", tmp_path / "weather.csv", "--json")
    assert (refused.returncode, refused.stdout, "Traceback" in refused.stderr) == (2, "", False)
    assert json.loads(underfoot("climate", site, "--json").stdout)["precipitation_total_mm"] == 12.7
