"""Water levels as engineers have them. None may pass for a deeper water table than it is."""

import numpy as np
import pandas as pd
import pytest
from year import DEPTH, DIPS, dips, flag_names, stacked, table

from pipeline._messages.errors import InputError


@pytest.mark.parametrize(
    "text",
    [
        "date,depth_m\n2021-01-15,1.524\n2021-03-20,3.048\n",
        "date,depth\n2021-03-20,3.048\n2021-02-01,-999\n2021-02-02,\n2021-01-15,1.524\n2021-01-15,1.524\n",
        "Well 3\n\nDatum;Temp (C);Depth below ground (cm)\n15.01.2021;9,5;152,4\n20.03.2021;9,1;304,8\n",
        "Date,Water level (ft bgs)\n1/15/2021,5\n3/20/2021,10\n",
        "Date,Depth to water in inches\n1/15/2021,60\n3/20/2021,120\n",
    ],
)
def test_depths_come_in_metres_by_time(levels, text):
    assert levels(text).depth.to_dict() == pytest.approx(
        {pd.Timestamp("2021-01-15"): 1.524, pd.Timestamp("2021-03-20"): 3.048}
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("date,level (m AOD)\n2021-01-15,12.5\n", "above a datum"),
        ("date,depth_m\n2021-01-15,-0.8\n2021-01-16,-0.9\n", "positive"),
        ("date,water_level_m\n2021-01-15,1.5\n", "above a datum"),
        ("date,depth\n2021-01-15,150\n", "unit"),
        ("date,depth,unit\n2021-01-15,5,pies\n", "unit"),
        ("date,depth_a_m,depth_b_m\n2021-01-15,1,2\n", "no single column"),
        ("date,depth_m\n2021-01-15,1\n2021-01-15,2\n", "2021-01-15: there are two different"),
        ("date,depth_m\n2021-01-15,1\n2021-01-16,dry\n", "line 3"),
        ("date,depth_m\n" + "".join(f"2021-01-1{day},12.25\n" for day in range(6)) + "2021-01-17,1", "half-written"),
    ],
)
def test_what_could_be_misread_is_refused(levels, text, words):
    with pytest.raises(InputError, match=words):
        levels(text)


FEET = DEPTH / 0.3048
RDB = "# invented\nagency_cd\tsite_no\tlev_dt\tlev_tm\tlev_va\tsl_datum_cd\n5s\t15s\t10d\t5d\t12s\t10s\n" + "".join(
    f"USGS\t0001\t{day:%Y-%m-%d}\t00:00\t{depth:.6f}\tNAVD88\n" for day, depth in zip(DIPS, FEET, strict=True)
)
DINO = "Referentie:,,,NAP\nMV:,Maaiveld\n\nLocatie,Filternummer,Peildatum,Stand (cm t.o.v. MP),Stand (cm t.o.v. MV),"
DINO += "Stand (cm t.o.v. NAP),Bijzonderheid\n" + "".join(
    f"B1,001,{day:%d-%m-%Y},{depth + 40:.0f},{depth:.0f},{600 - depth:.0f},\n"
    for day, depth in zip(DIPS, 100 * DEPTH, strict=True)
)
TRUSTED = {
    "dotted letters": dips({"Water level (m b.g.l.)": DEPTH}),
    "a well's name": dips({"BH 7 depth to water (m)": DEPTH}),
    "a row of units": dips({"Water level": DEPTH}).replace("\n", "\n,mbgl\n", 1),
    "a column of units": dips({"Depth": FEET, "Unit": ["ft", "FT."] * 13}),
    "one well, spelled two ways": dips({"Well": ["BH 1", "bh 1"] * 13, "depth_m": DEPTH}),
    "a unit in the title": dips({"Depth to water": FEET}, "All depths in feet\n"),
    "the ground's level in the title": dips({"Depth to water (m)": DEPTH}, "Ground level: 14.2 mAOD\n"),
    "the well's own depth": dips({"Depth to base (m)": 6 - np.arange(26) / 100, "Depth to water (m)": DEPTH}),
    "a level that mirrors it": dips({"Depth (m)": DEPTH, "Level (mAOD)": 14 - DEPTH}),
    "a long table": stacked(
        dips({"Parameter": "Depth to water", "Value": FEET, "Unit": "ft"}),
        dips({"Parameter": "Temperature", "Value": 9.0, "Unit": "degC"}),
    ),
    "usgs": RDB,
    "usgs with a row for each datum": stacked(
        dips({"lev_va": "", "sl_lev_va": 50 - FEET, "parameter_cd": 62610}),
        dips({"lev_va": FEET, "sl_lev_va": "", "parameter_cd": 72019}),
    ),
    "dinoloket": DINO,
}


@pytest.mark.parametrize("name", TRUSTED)
def test_a_depth_that_is_shown_to_be_one_is_read_without_a_doubt(levels, name):
    result = levels(TRUSTED[name])
    assert (result.depth.to_numpy(), result.flags) == (pytest.approx(DEPTH, abs=1e-6), [])


DATUM, SENSOR, CASING = ("ground_level", 6), ("sensor_depth", 6), ("casing_height", 0.8)
LEVEL, BELOW_CASING = 6 - DEPTH, DEPTH + 0.8


@pytest.mark.parametrize(
    ("text", "key"),
    [
        *((dips({name: LEVEL}), DATUM) for name in ("Groundwater (mOD)", "Water table (m a.s.l.)", "Depth (mAOD)")),
        (dips({"BH1 (m)": LEVEL}, "Groundwater levels, m AOD\n"), DATUM),
        (dips({"Value": LEVEL, "Unit": "mAOD"}), DATUM),
        (dips({"Parameter": "Groundwater elevation", "Value": LEVEL, "Unit": "m"}), DATUM),
        (dips({"measure": "http://example.org/id/measures/gw-dipped-i-mAOD", "value": LEVEL}), DATUM),
        (dips({"Water level (m below sea level)": DEPTH + 2}), ("ground_level", -2)),
        *((dips({name: LEVEL}), SENSOR) for name in ("Sensor Depth, m", "Depth of water over sensor (m)")),
        (dips({"Pore water pressure (kPa)": 9.81 * LEVEL}), SENSOR),
        (dips({"LEVEL": LEVEL / 0.3048, "TEMPERATURE": 9.0}, "LEVEL\nUNIT: ft\nTEMPERATURE\nUNIT: °C\n"), SENSOR),
        *((dips({f"Depth to water (m {words})": BELOW_CASING}), CASING) for words in ("b.t.o.c.", "below well cap")),
        (dips({"Depth to water (m)": BELOW_CASING}, "All dips are from the top of casing\n"), CASING),
        (dips({"Depth to water (m)": BELOW_CASING, "Reference": "TOC"}), CASING),
        (dips({"Well depth (m)": 6.0, "Water level (m)": DEPTH}), ("casing_height", 0)),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else value[0],
)
def test_other_readings_are_refused_until_the_site_says_what_they_are_measured_from(levels, text, key):
    with pytest.raises(InputError, match=f"`{key[0]}"):
        levels(text)
    result = levels(text, **dict([key]))
    assert (result.depth.to_numpy(), result.flags) == (pytest.approx(DEPTH, abs=2e-3), [])


@pytest.mark.parametrize(
    ("text", "key"),
    [
        *((dips({name: LEVEL}), DATUM) for name in ("BH7_1 (m)", "Water table (m)")),
        (dips({"Depth of water (m)": LEVEL}), SENSOR),
        (dips({"Sample depth (mbgl)": DEPTH}), ("casing_height", 0)),
        (dips({"Depth (m)": LEVEL, "Temperature (C)": 9.0}, "Level TROLL\n"), SENSOR),
        (dips({"Depth to water (m below the blue mark)": BELOW_CASING}), CASING),
        (dips({"Depth to water (m)": BELOW_CASING, "Stick-up (m)": 0.8}), CASING),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else value[0],
)
def test_what_may_be_a_depth_is_read_as_one_and_flagged_until_the_site_says(levels, text, key):
    assert flag_names(levels(text)) == ["water_level_assumed"]
    result = levels(text, **dict([key]))
    assert (result.depth.to_numpy(), result.flags) == (pytest.approx(DEPTH), [])


def test_an_instruments_depth_is_not_trusted_as_the_waters(levels):
    assert flag_names(levels(dips({"depth_m": 3.2, "suction_kpa": DEPTH}))) == ["water_level_assumed"]


@pytest.mark.parametrize(
    ("depth", "other"), [("Depth (m)", "Water level (m)"), ("Depth (m)", "Reading (m)"), ("Sounding (mbgl)", "GWL (m)")]
)
def test_a_bare_depth_beside_another_reading_is_a_doubt(levels, depth, other):
    with pytest.raises(InputError, match="no single column"):
        levels(dips({depth: 6 - np.arange(26) / 100, other: DEPTH}))


def test_a_ground_level_that_was_meant_in_feet_is_flagged(levels):
    text = dips({"Elevation (ft)": 100 - FEET})
    assert flag_names(levels(text, ground_level=100)) == ["water_level_assumed"]
    result = levels(text, ground_level="100 ft")
    assert (result.depth.to_numpy(), result.flags) == (pytest.approx(DEPTH), [])


def test_a_sensors_depth_that_was_meant_in_feet_is_flagged(levels):
    text = dips({"Water column (ft)": 20 - FEET})
    assert flag_names(levels(text, sensor_depth=20)) == ["water_level_assumed"]
    result = levels(text, sensor_depth="20 ft")
    assert (result.depth.to_numpy(), result.flags) == (pytest.approx(DEPTH), [])


def test_a_missing_unit_bars_a_pass_only_where_metres_are_the_drier_guess(levels):
    assert flag_names(levels(text := dips({"DTW": FEET}))) == ["water_level_assumed"]
    assert levels(text, unit="ft").flags == []
    assert flag_names(levels(dips({"Water column": LEVEL}), sensor_depth=6)) == ["assumed_unit"]


@pytest.mark.parametrize("labels", [{"ID": ["3", "12"] * 13}, {"Well": "BH1", "Tip (m)": [3, 12] * 13}])
def test_two_piezometers_that_are_dipped_in_turn_are_not_joined(levels, labels):
    text = dips(labels | {"Depth to water (m)": DEPTH + np.tile([0, 4], 13)})
    with pytest.raises(InputError, match="station: 3"):
        levels(text)
    assert levels(text, station="3").depth.tolist() == DEPTH[::2].tolist()


def test_a_code_for_a_missing_level_is_no_deep_water_table(levels):
    lost = DEPTH < 1.05
    assert levels(dips({"depth_m": np.where(lost, 99.99, DEPTH)})).depth.tolist() == DEPTH[~lost].tolist()
    above = levels(dips({"Level (mAOD)": np.where(lost, 0, 14 - DEPTH)}), ground_level=14)
    assert above.depth.to_numpy() == pytest.approx(DEPTH[~lost])


@pytest.mark.parametrize("remark", ["Flooded, no access", "Water at ground level"])
def test_a_flooded_well_is_no_gap(levels, remark):
    lost = DEPTH < 1.05
    text = dips({"depth_m": np.where(lost, np.nan, DEPTH), "Remarks": np.where(lost, remark, "")})
    assert levels(text).depth.tolist() == np.where(lost, 0, DEPTH).tolist()


@pytest.mark.parametrize("heading", ["Well", "LOCA_ID", "Instrument"])
def test_wells_that_were_dipped_on_different_days_are_not_joined(levels, heading):
    other = table({heading: "P2", "depth_m": DEPTH + 3}, dates=DIPS + pd.Timedelta(days=1))
    text = stacked(dips({heading: "P1", "depth_m": DEPTH}), other)
    with pytest.raises(InputError, match="station: P1"):
        levels(text)
    assert levels(text, station="P1").depth.tolist() == DEPTH.tolist()


def test_a_station_picks_its_column(levels):
    result = levels(dips({"BH1 (mbgl)": DEPTH + 2, "BH2 (mbgl)": DEPTH}), station="BH2")
    assert (result.depth.tolist(), result.flags) == (DEPTH.tolist(), [])


@pytest.mark.parametrize("key", ["station", "sheet"])
def test_a_key_that_does_nothing_is_flagged(levels, key):
    (found,) = levels(dips({"depth_m": DEPTH}), **{key: "BH9"}).flags
    assert (found.code, f"groundwater.{key}" in found.message) == ("unused_key", True)


def test_a_pumped_well_does_not_show_the_water_table(levels):
    pumped = DEPTH < 1.2
    text = dips({"depth_m": DEPTH + 8 * pumped, "Status": np.where(pumped, "Pumping", "Not pumping")})
    assert levels(text).depth.tolist() == DEPTH[~pumped].tolist()
