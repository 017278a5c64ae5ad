"""Headers of several rows, far cells in a workbook, and the account of columns that are not read."""

import tracemalloc
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import xarray as xr
from openpyxl.styles import Font
from year import PET, TMAX, TMIN, daily

from pipeline._messages.errors import InputError
from pipeline._tables.table import parse_table, read_table

ROWS = "2024-01-30,1,2,3\n2024-01-31,4,5,6\n"
HEADERS = {
    "Date,Rain,Temperature,\n,(mm),Max,Min": "Date|Rain (mm)|Temperature Max|Temperature Min",
    ",Rain,Temperature,\nDate,mm,Max,Min": "Date|Rain (mm)|Temperature Max|Temperature Min",
    ",Rain,Temperature,\nDate,,Max,Min\n,mm,°C,°C": "Date|Rain (mm)|Temperature Max (°C)|Temperature Min (°C)",
    "Date,Rain (mm),,\n,North,South,East": "Date|Rain (mm) North|Rain (mm) South|Rain (mm) East",
    ",Air (C),,Daily\nDate,Tmax,Rain (mm),ET": "Date|Air (C) Tmax|Rain (mm)|Daily ET",
    "z6,Port 1,Port 1,Port 2\nRecords: 2,T21,T21,T21\nTime,Head,Temp,Head": "Time|Port 1 Head|Temp|Port 2 Head",
    "Date,Rain,Rain,Wind\n,,quality,": "Date|Rain|Rain quality|Wind",
    ",,Temperature,\nDate,Rain (mm),Max,Min": "Date|Rain (mm)|Temperature Max|Temperature Min",
    "Date,Daily,Tmax,Tmin\n,Rain (mm),,": "Date|Daily Rain (mm)|Tmax|Tmin",
    "z6,Port 1,Port 1,Port 2\n\nTime,Head,Temp,Head": "Time|Port 1 Head|Temp|Port 2 Head",
    ",Weather at 5 m,,\nDate,P,Tmax,Tmin": "Date|P|Tmax|Tmin",
    "Date,Suction (kPa),,\n,0.5 m,1 m,2 m": "Date|Suction (kPa) 0.5 m|Suction (kPa) 1 m|Suction (kPa) 2 m",
    "Parameter,Rain,PET,Wind\nUnit,in,in,mph\nSensor,RG,Calc,A": "Sensor|Rain RG (in)|PET Calc (in)|Wind A (mph)",
    "Station,De Bilt,Height,2 m\nDate,Rain,Tmax,Tmin": "Date|Rain|Tmax|Tmin",
    ",Checked by,A. N. Other,\n\nDate,Rain,Tmax,Tmin": "Date|Rain|Tmax|Tmin",
    ",,Station:,De Bilt\nDate,Rain,Tmax,Tmin": "Date|Rain|Tmax|Tmin",
}


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("header", HEADERS)
def test_a_headers_rows_are_joined_and_a_title_is_not(header, separator):
    table = parse_table(f"{header}\n{ROWS}".replace(",", separator), Path("table.csv"))
    assert table.headings == HEADERS[header].split("|")
    assert table.numbers(3).tolist() == [3, 6]


def test_a_column_is_named_by_any_of_its_rows_or_by_its_place():
    table = parse_table(f"Date,Rain,Temperature,\n,(mm),Max,Min\n{ROWS}", Path("table.csv"))
    assert [table.require(name) for name in ("Min", "temperature min", "min temperature", "column 4")] == [3] * 4
    with pytest.raises(InputError, match=r"2 columns are called.*Temperature Max, Temperature Min"):
        table.require("Temperature")


def test_a_header_of_fixed_width_stands_over_its_columns(record):
    text = """\
                   Hi    Low          Hi Solar   Wind     In
    Date   Time  Temp   Temp    Rain      Rad.     Tx   Temp
------------------------------------------------------------
13/11/16 11:55p   9.5    8.0    0.20         0      1   21.5
14/11/16 12:00a   9.0    7.5    0.40         0      1   21.5
14/11/16 12:05a   8.5    7.0    0.00         0      1   21.5
"""
    result = record(text, units={"precipitation": "mm"})
    assert result.columns == {"precipitation": "Rain", "tmin": "Low Temp", "tmax": "Hi Temp"}
    assert result.table["precipitation"].tolist() == [0.2, 0.4, 0]
    assert str(result.table.index[1]) == "2016-11-14 00:00:00"


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("ダウンロードした時刻\n\n,大阪,大阪\n年月日,降水量の合計(mm),降水量の合計(mm)\n,,品質情報", "cp932"),
        (",大阪,大阪\n年月日,降水量(mm),降水量(mm)\n,,\n,,品質情報", "cp932"),
        ("Дата,Осадки (mm),Качество измерения", "cp1251"),
    ],
)
def test_other_scripts_in_their_own_code_pages(record, header, encoding):
    content = f"{header}\n2024/1/30,12.5,8\n2024/1/31,0,8\n".encode(encoding)
    assert record(content).table["precipitation"].tolist() == [12.5, 0]


@pytest.mark.parametrize(("cell", "value"), [("XFD1", None), ("XFD40", "check"), ("XFD1", "note"), ("B90000", None)])
def test_a_far_cell_costs_nothing(tmp_path, cell, value):
    book = openpyxl.Workbook()
    for row in [("date", "rain_mm"), *((43831 + day, day) for day in range(400))]:
        book.active.append(row)
    book.active[cell].value, book.active[cell].font = value, Font(bold=True)
    book.save(tmp_path / "far.xlsx")
    tracemalloc.start()
    table = read_table(tmp_path / "far.xlsx")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert table.numbers(1).tolist() == list(range(400))
    assert peak < 5e6  # padded to the cell, the text alone would be 6.5 MB


@pytest.mark.parametrize("heading", ["ETgrass (mm)", "ET_grass (mm)", "ETshort (mm)", "ETpot (mm)", "ETref (mm)"])
def test_names_of_reference_evaporation(record, heading):
    text = daily({"PET (mm)": None, heading: PET})
    assert record(text).table["evaporation"].to_numpy() == pytest.approx(PET)


def test_every_column_that_is_not_read_is_listed(record):
    notes = " ".join(record(daily({"Zork": PET, "Rain flag": "G", "Battery": 12.5})).notes)
    assert "Zork, Rain flag, Battery" in notes


def test_so_is_a_water_levels_column_and_a_grids_variable(levels, record):
    assert "taken from: Battery." in " ".join(levels("date,depth_m,Battery\n2020-01-01,2,12\n2020-02-01,3,12\n").notes)
    series = {"pr": ("time", [1.0, 0, 3], {"units": "mm"}), "mrro": ("time", [0.0, 0, 1])}
    grid = xr.Dataset(series, {"time": pd.date_range("2020-01-01", periods=3)})
    assert "taken from: mrro." in " ".join(record(grid).notes)


def test_two_heights_of_temperature_matter_only_where_it_is_needed(record):
    heights = {"Tmin (C)": TMIN, "Tmax 2m (C)": TMAX, "Tmax 10m (C)": TMAX - 1}
    without = daily(heights | {"PET (mm)": None})
    assert "Tmax 2m (C), Tmax 10m (C)" in " ".join(record(daily(heights)).notes)
    assert "evaporation" in record(without, daily({"Rain (mm)": None})).table
    with pytest.raises(InputError, match="tmax may be in any of"):
        record(without)
