"""What a logger writes that is no reading of the soil, and `underfoot sensors`."""

import json
import re

import numpy as np
import pandas as pd
import pytest
import yaml
from support import de_bilt, write_site
from typer.testing import CliRunner

from pipeline import InputError
from pipeline._cli.app import app
from pipeline._sensors.files import understand
from pipeline._site.sensors import Sensor

DAYS = pd.date_range("2018-01-01", periods=40)
KPA = np.round(np.linspace(11, 53, 40), 1)
THETA = np.round(np.linspace(0.36, 0.24, 40), 3)
AIR = 99 + np.sin(np.arange(40)).round(2)
FAULTY = (np.arange(40) >= 20) & (np.arange(40) < 25)


def logger(columns, above=""):
    return above + pd.DataFrame({"date": DAYS} | columns).to_csv(index=False)


@pytest.fixture
def read(tmp_path):
    def read(text, name="logger.csv", **keys):
        (path := tmp_path / name).write_text(text, encoding="utf-8")
        return understand(Sensor(file=path, **{"depth": 1} | keys), path)

    return read


def values(file):
    assert file.readings.shape[1] == 1
    return file.readings.iloc[:, 0].to_numpy()


@pytest.mark.parametrize(
    ("heading", "true", "code"),
    [
        *(("Matric potential (kPa)", -KPA, code) for code in (-9990, -9991, -9992, -9999, -100_000, -32768, -500)),
        *(("Soil tension 1 (cb)", KPA, code) for code in (255, 254, 240, 239, 200, 199, 6553.5, -99)),
        *(("VWC", THETA, code) for code in (0, 0.01, -0.69, 7999)),
    ],
)
def test_a_fault_code_is_missing_and_not_dry_ground(read, heading, true, code):
    file = read(logger({heading: np.where(FAULTY, code, true)}))
    assert values(file) == pytest.approx(np.abs(true[~FAULTY]))
    assert "from line 22: 5 of the readings" in file.left_out[0]


@pytest.mark.parametrize(
    "true",
    [
        np.minimum(KPA * 6, 199),  # dries to the end of its range
        np.where(FAULTY, 2, np.minimum(KPA * 6, 199)).clip(max=np.where(np.arange(40) < 25, 199, 40)),
        np.r_[KPA[:-3] * 4.4, 240, 255, 270],
        np.where(np.arange(40) < 30, 80.0, 5),  # a drought that the rain ends
    ],
)
def test_ground_that_really_dries_is_kept(read, true):
    assert values(read(logger({"suction_kpa": true}))) == pytest.approx(true)


@pytest.mark.parametrize("first", [0, 20, 37])
@pytest.mark.parametrize("word", ["ERR", "Sensor fault", "E-03", "#ERR!"])
def test_a_loggers_words_are_left_out(read, word, first):
    rows = np.isin(np.arange(40), range(first, first + 3))
    file = read(logger({"suction_kpa": np.where(rows, word, KPA.astype(str))}))
    assert values(file) == pytest.approx(KPA[~rows])
    assert f"from line {first + 2}: 3 of the readings ({word})" in file.left_out[0]


@pytest.mark.parametrize("word", ["flooded", "<5"])
def test_words_that_may_mean_wet_ground_are_not_dropped(read, word):
    with pytest.raises(InputError, match=r"line 22.*not a number"):
        read(logger({"suction_kpa": np.where(FAULTY, word, KPA.astype(str))}))


def test_readings_by_hand_may_leap(read):
    text = "date,suction_kpa\n" + "".join(f"2020-0{n}-15,{v}\n" for n, v in enumerate((10, 80, 80, 80, 12), 4))
    assert values(read(text)).tolist() == [10, 80, 80, 80, 12]


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("soil_moisture_flag", "G", "D01"),
        ("soil_moisture_flag", "U", "D02,D03"),
        ("Quality", "Good", "Frozen"),
        ("QC", 0, 2),
        ("Flag", "", "X"),
        ("Flag", "", 1),
        ("Valid", 1, 0),
        ("Remark", "no fault seen", "cup frozen"),
        ("Status", "OK", "Sensor out"),
    ],
)
def test_a_column_of_quality_is_obeyed(read, heading, good, bad):
    marks = [bad if faulty else good for faulty in FAULTY]
    providers_own = {"soil_moisture_orig_flag": "M"} if "soil" in heading else {}
    file = read(logger({"soil_moisture": THETA, heading: marks} | providers_own))
    assert values(file) == pytest.approx(THETA[~FAULTY])


@pytest.mark.parametrize(
    ("heading", "mild", "cold", "kept"),
    [
        ("Soil temperature (°C)", 4, -2, 35),
        ("Soil temperature (°F)", 40, 30, 35),
        ("Soil temperature (°C)", 4, -99, 40),
        ("Soil temperature (°C)", "4", "ERR", 40),
        ("Air temperature (°C)", 4, -2, 40),
        ("Qualifier", "A", "Ice", 35),
    ],
)
def test_frozen_soil_is_not_dry_soil(read, heading, mild, cold, kept):
    assert len(values(read(logger({"VWC": THETA, heading: np.where(FAULTY, cold, mild)})))) == kept


def test_another_columns_quality_is_not(read):
    marks = np.where(FAULTY, "bad", "ok")
    assert len(values(read(logger({"VWC": THETA, "Temp": 9, "Temp flag": marks})))) == 40


def test_a_row_in_the_future_is_left_out(read):
    file = read(logger({"suction_kpa": KPA}) + "2080-01-06,21\n")
    assert file.readings.index[-1] == DAYS[-1] and "dated in the future" in file.left_out[0]


@pytest.mark.parametrize(
    ("heading", "air"),
    [
        ("Vapor pressure (kPa)", AIR / 80),
        ("kPa Reference Pressure", AIR),
        ("Atmospheric Pressure (kPa)", AIR),
        ("Pressure (hPa)", 10 * AIR),
        ("Bar", 10 * AIR),
        ("Leaf water potential (MPa)", -AIR / 80),
    ],
)
def test_the_air_is_no_sensor(read, heading, air):
    file = read(logger({"VWC (m3/m3)": THETA, heading: air}))
    assert values(file) == pytest.approx(THETA) and file.unread == [heading]
    for keys in ({}, {"column": heading}, {"unit": "1 kPa"}):
        with pytest.raises(InputError, match="is the suction of a soil"):
            read(logger({heading: air}), **keys)


@pytest.mark.parametrize(
    ("heading", "written"),
    [
        ("Soil Moisture 1 - cb", KPA),
        ("Soil moisture 10 (centibars)", KPA),
        ("Psi (kPa)", -KPA),
        ("ψm (hPa)", -10 * KPA),
        ("Tension (psi)", KPA / 6.894757),
        ("suction_psi", KPA / 6.894757),
    ],
)
def test_units_of_suction(read, heading, written):
    assert values(read(logger({heading: written}))) == pytest.approx(KPA)


@pytest.mark.parametrize("heading", ["Soil Moisture CH1 (%)", "Relative water content (%)"])
def test_a_probes_own_scale_is_refused(read, heading):
    with pytest.raises(InputError, match="own scale"):
        read(logger({heading: 245 * THETA}))


PORTS = logger({"A": -KPA, "B": 9, "C": -KPA / 4}, "z6,Port1,Port1,Port2\nRecords: 40,T21,T21,T21\n").replace(
    "A,B,C", "kPa Matric Potential,°C Soil Temperature,kPa Matric Potential"
)
CURED = {
    "two ports": (PORTS, KPA),
    "one heading twice": (logger({"A": KPA, "B": KPA / 4}).replace("A,B", "suction_kpa,suction_kpa"), KPA),
    "the symbol psi": (logger({"Psi_soil": -KPA}), KPA),
    "psi of the matrix": (logger({"psi_m": -KPA}), KPA),
    "no unit": (logger({"Tens1": KPA}), KPA),
    "the other sign": (logger({"suction_kpa": -KPA}), KPA),
    "per cent": (logger({"moisture": 100 * THETA}), THETA),
    "an unnamed probe": (logger({"Probe A": THETA}), THETA),
    "by mass": (logger({"gravimetric moisture (%)": 100 * THETA / 1.6}), THETA),
    "saturation": (logger({"moisture (% sat)": 100 * THETA / 0.4}), THETA),
    "peat": (logger({"moisture (%)": 245 * THETA}), 2.45 * THETA),
}


@pytest.mark.parametrize("name", CURED)
def test_the_cure_gives_the_true_readings(read, name):
    (text, true), keys = CURED[name], {"depth": None}
    for _ in range(2):
        with pytest.raises(InputError) as refusal:
            read(text, **keys)
        keys |= yaml.safe_load(re.search(r"`(\w+: [^`]+)`", refusal.value.cure)[1])
    assert values(read(text, **keys)) == pytest.approx(true)


@pytest.mark.parametrize("name", ["Port2", "port 2", "Port 2 matric potential", "column 4"])
def test_any_port_can_be_named(read, name):
    assert values(read(PORTS, column=name)) == pytest.approx(KPA / 4)


def test_a_sheet_can_be_named(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "logger.xlsx") as book:
        for sheet, share in {"North": 1, "South": 0.5}.items():
            pd.DataFrame({"date": DAYS, "suction_kpa": share * KPA}).to_excel(book, sheet_name=sheet, index=False)
    with pytest.raises(InputError, match='`sheet: "North"`'):
        understand(Sensor(file=path, depth=1), path)
    assert values(understand(Sensor(file=path, depth=1, sheet="South"), path)) == pytest.approx(KPA / 2)


STATION = "NET  NET  Field_7   43.15000   2.95670  112.00   0.10   0.30"


@pytest.mark.parametrize(("first", "row"), [(f"{STATION} Probe\n", "{0}"), ("", f"{{0}} {{0}} {STATION}")])
def test_the_soil_moisture_networks_two_forms(read, first, row):
    rows = [f"{row.format(f'2007/01/01 0{n}:00')}   0.2{n}00 {mark} M\n" for n, mark in enumerate(["G", "D01", "G"])]
    file = read(first + "".join(rows), "NET_NET_Field_sm_0.100000_0.300000_Probe.stm", depth=None)
    assert file.readings.to_dict("list") == {"water_content 0.2": [0.2, 0.22]}


def test_the_command_says_what_is_read_and_what_is_not(tmp_path):
    (tmp_path / "logger.csv").write_text(
        PORTS.replace(",-11.0,", ",-9990,").replace("Soil", "Logger"), encoding="utf-8"
    )
    ports = [{"file": "logger.csv", "column": f"Port{port}", "depth": port} for port in (1, 2)]
    site = str(write_site(tmp_path, de_bilt(3), sensors=ports))
    said = json.loads(CliRunner().invoke(app, ["sensors", site, "--json"]).stdout)
    assert said["sensors"][0] == {
        "name": "1 m",
        "depth_m": 1,
        "measures": "suction",
        "readings": 39,
        "least": 12.1,
        "greatest": 53,
    }
    assert "(-9990) is left out" in said["notes"][1]
    assert said["notes"][-1] == "logger.csv: these columns are passed over: °C Logger Temperature."
    assert re.search(
        r"2 m +suction \(kPa\) +2018-01-01 to 2018-02-09 +2 +40", CliRunner().invoke(app, ["sensors", site]).stdout
    )


def test_real_loggers(shared):
    path = shared / "inputs" / "more" / "zentra-noble.xlsx"
    for port, median in {"Port 1": 9.6, "Port 2": 10.2}.items():
        found = values(understand(Sensor(file=path, depth=1, column=port), path))
        assert (len(found), np.median(found)) == (679, pytest.approx(median, abs=0.05))
    path = path.with_name("ismn-narbonne.stm")
    assert understand(Sensor(file=path), path).readings["water_content 0.05"].iloc[0] == 0.214
