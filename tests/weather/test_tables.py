"""One small table, as people and spreadsheets write it."""

from datetime import date

import numpy as np
import openpyxl
import pandas as pd
import pytest

from pipeline._messages.errors import InputError
from pipeline._tables.table import parse_table, read_table
from pipeline._tables.text import is_guessed, read_text
from pipeline._tables.times import read_times
from pipeline._weather import read_files

PLAIN = "date,precipitation_mm,evaporation_mm\n2024-01-30,12.5,1.0\n2024-01-31,0.0,1.5\n2024-02-01,3.2,2.0\n"
HEADER, *ROWS = PLAIN.splitlines(keepends=True)
BODY = "".join(ROWS)


def with_dates(spelling):
    return HEADER + "".join(f'"{pd.Timestamp(row[:10]):{spelling}}"{row[10:]}' for row in ROWS)


SPELLINGS = {
    "plain": PLAIN,
    **{name: PLAIN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "code page": ("Mesures à Orléans\n" + PLAIN).encode("cp1252"),
    "old mac": PLAIN.replace("\n", "\r"),
    "windows": PLAIN.replace("\n", "\r\n"),
    "no last line end": PLAIN.strip(),
    "zeros after a power cut": PLAIN + "\0" * 50,
    "tabs": PLAIN.replace(",", "\t"),
    "spaces": PLAIN.replace(",", "   "),
    "padding": PLAIN.replace(",", " , "),
    "decimal comma": "sep=;\n" + PLAIN.replace(",", ";").replace(".", ","),
    "quoted decimal comma": HEADER + '2024-01-30,"12,5",1\n2024-01-31,0,"1,5"\n2024-02-01,"3,2",2\n',
    "titles": "Gauge 7, north field\nExported,2024-03-01\nLatitude,52.1,Longitude,5.2\n\n" + PLAIN,
    "code fence": f"```csv\n{PLAIN}```\n",
    "blank rows": HEADER + "\n" + ROWS[0] + ",,\n  \n# moved the gauge\n" + ROWS[1] + ROWS[2] + ",,\n\n",
    "total": PLAIN + "Total,15.7,4.5\n",
    "joined files": HEADER + ROWS[0] + ROWS[1] + HEADER + ROWS[1] + ROWS[2],
    "out of order": HEADER + ROWS[2] + ROWS[0] + ROWS[1],
    "words": "DATE ,Rainfall [mm],Potential evaporation in mm\n" + BODY,
    "broken heading": 'Date,"Rain\n(mm)","ET0\n(mm)"\n' + BODY,
    "unix": HEADER + "1706572800,12.5,1\n1706659200,0,1.5\n1706745600,3.2,2\n",
    "many words": "a,b,c,Max gust,Speed of max gust,Rain rate (mm/h),"
    + HEADER
    + "".join(f"v,w,x,y,z,9,{row}" for row in ROWS),
    "german": "Datum,Niederschlag (l/m²),Verdunstung (mm/Tag)\n" + BODY,
    "row of units": "Daily,,Gauge 7\nDate,Rain,ET0\n,mm,mm\n" + BODY,
    "units in cells": "Date,Rain,ET0\n2024-01-30,12.5 mm,1 mm\n2024-01-31,0,1.5 mm\n2024-02-01,3.2 mm,2 mm\n",
    "centimetres": "date,rain_cm,pet_cm\n2024-01-30,1.25,.1\n2024-01-31,T,.15\n2024-02-01,3.2e-1,.2\n",
    "parts": "Year,Month,Day,Rain mm,PET mm\n2024,Jan,30,12.5,1\n2024,Jan,31,0,1.5\n2024,Feb,1,3.2,2\n",
    "day of year": "year,doy,rain_mm,pet_mm\n2024,30,12.5,1\n2024,31,0,1.5\n2024,32,3.2,2\n",
    "serial": HEADER + "45321,12.5,1\n45322,0,1.5\n45323,3.2,2\n",
    "unnamed index": ",precipitation_mm,evaporation_mm\n" + BODY,
    **{
        spelling: with_dates(spelling)
        for spelling in (
            *("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%Y/%m/%d", "%Y%m%d", "%d %b %Y", "%d-%b-%y", "%B %d, %Y"),
            *("%a %d %B %Y", "%Y-%m-%dT00:00:00Z", "%m/%d/%Y 12:00:00 AM"),
        )
    },
}


def assert_is_the_table(table):
    assert table.index.equals(pd.date_range("2024-01-30", periods=3))
    np.testing.assert_allclose(table[["precipitation", "evaporation"]], [[12.5, 1], [0, 1.5], [3.2, 2]])


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_weather(weather, spelling):
    result = weather(SPELLINGS[spelling])
    assert_is_the_table(result.table)
    assert not result.flags


def test_a_workbook_is_read_from_the_sheet_that_has_the_table(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the gauge"])
    sheet = book.create_sheet("Rain")
    for row in [["Gauge 7"], [], [None, "Date", "Rain (mm)", "ET0 (mm)"], [None, date(2024, 1, 30), 12.5, 1]]:
        sheet.append(row)
    sheet.append([None, date(2024, 1, 31), 0, "1,5"])
    sheet.append([None, "2024-02-01", "3.2", 2])
    book.save(tmp_path / "rain.xlsx")
    assert_is_the_table(read_files([tmp_path / "rain.xlsx"]).table)

    book.copy_worksheet(sheet)
    book.save(tmp_path / "rain.xlsx")
    with pytest.raises(InputError, match='`sheet: "Rain"`'):
        read_table(tmp_path / "rain.xlsx")
    assert read_table(tmp_path / "rain.xlsx", "Rain").lines.tolist() == [4, 5, 6]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("600;0,162\n1.500;0,132", [600, 1500]),
        ('600,0.162\n"1,500",0.132', [600, 1500]),
        ("600,0.162\n1.500,0.132", [600, 1.5]),
        ("1.234,5;0,2\n1 500;0,1", [1234.5, 1500]),
        ("１２.５,0.2\n−3,0.1", [12.5, -3]),
    ],
)
def test_the_whole_table_decides_the_decimal_mark(tmp_path, rows, expected):
    header = "a;b\n" if ";" in rows else "a,b\n"
    assert parse_table(header + rows + "\n", tmp_path).numbers(0).tolist() == expected


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        (HEADER, "no table"),
        (PLAIN.replace("12.5", "about 12"), "line 2, column precipitation_mm: 'about 12' is not a number"),
        (PLAIN.replace("3.2", "3_2"), "line 4"),
        (PLAIN.replace("3.2", "3.2 in"), "line 4"),
        (PLAIN.replace("3.2", "3,2"), "line 4: the row has more values"),
        (PLAIN.replace("01-30", "01-3x"), "line 2, column date"),
        (PLAIN.replace("2024-02", "x2024-02"), "line 4, column date"),
        (PLAIN.replace("01-31", "02-31"), "line 3, column date: '2024-02-31' is not a date"),
        (PLAIN.replace("2024-01-31", ""), "line 3, column date: the date is missing"),
        (PLAIN.replace("0.0", '"0.0'), "line 3: a quotation mark"),
        ("date;rain_mm;pet_mm\n2024-01-30;1.500;1\n2024-01-31;0;1\n", "decimals or for thousands"),
        (HEADER + "01/02/2024,1,1\n02/02/2024,1,1\n03/02/2024,1,1\n", "`date_order: day_first`"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"PK\x03\x04 half a download", "damaged"),
        ("a,b\n" + "1,2\n" * 3 + "1," * 3000 + "\n", "2,000 columns"),
        (HEADER + "1800-01-01 00:00,0,0\n1800-01-01 00:01,0,0\n2500-01-01 00:00,0,0\n", "10,000,000 steps"),
    ],
)
def test_a_refusal_names_the_place(refusal, content, words):
    assert words in refusal(content)


def test_the_site_settles_the_order_of_day_and_month(record):
    text = HEADER + "01/02/2024,1,1\n02/02/2024,1,1\n03/02/2024,1,1\n"
    assert record(text, date_order="day_first").table.index[-1] == pd.Timestamp("2024-02-03")
    assert record(text, date_order="month_first").table.index[-1] == pd.Timestamp("2024-03-31")


@pytest.mark.parametrize("kept", range(1, len("2024-01-21,12.5,1.75")))
def test_a_half_written_line_is_left_out_and_flagged(weather, kept):
    whole = HEADER + "".join(f"2024-01-{day},2.0,1.25\n" for day in range(10, 21))
    result = weather(whole + "2024-01-21,12.5,1.75"[:kept])
    assert result.table.index[-1] == pd.Timestamp("2024-01-20")
    assert [flag.code for flag in result.flags] == ["half_written_line"]


def test_a_last_line_that_could_be_whole_is_kept_with_a_note(weather):
    assert "no line end" in weather(PLAIN.strip()).notes[0]


def test_offsets_and_named_zones_become_standard_time(tmp_path):
    autumn = pd.date_range("2023-10-29", periods=5, freq="h", tz="Europe/Amsterdam")
    standard = pd.date_range("2023-10-28 23:00", periods=5, freq="h").tolist()
    for stamps, zone in ((autumn, None), (autumn.tz_localize(None), "Europe/Amsterdam")):
        table = parse_table("time,a\n" + "".join(f"{stamp.isoformat()},1\n" for stamp in stamps), tmp_path)
        times = read_times(table, zone=zone)
        assert (pd.DatetimeIndex(times.values).tolist(), times.utc_offset) == (standard, 3600)


def test_text_is_refused_past_its_limit_and_keeps_its_letters(tmp_path):
    path = tmp_path / "site"
    path.write_bytes("Zürich, Genève".encode() + b"\xff")
    assert read_text(path).startswith("Zürich, Genève")
    assert not is_guessed(path)
    with pytest.raises(InputError, match="past the limit"):
        read_text(path, limit=10)
    path.write_bytes("Zürich".encode("cp1252"))
    assert (read_text(path), is_guessed(path)) == ("Zürich", True)
