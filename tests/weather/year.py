"""An invented year of weather and of water levels, for writing out in other people's ways."""

import numpy as np
import pandas as pd

from hydrology import _evaporation as fao

LATITUDE = 45
DAYS = pd.date_range("2020-01-01", "2020-12-31")
_DICE, _SUMMER = np.random.default_rng(7), -np.cos(2 * np.pi * (np.arange(366) - 15) / 366)
RAIN = np.where(_DICE.random(366) < 0.35, _DICE.exponential(6, 366), 0).round(1)
PET = (2 + 1.6 * _SUMMER).round(1)
TMIN, TMAX = (6 + 8 * _SUMMER).round(1), (15 + 10 * _SUMMER).round(1)
SUN = (0.5 * fao.sunlight(LATITUDE, np.arange(1, 367))[0]).round(2)  # MJ/m²
HUMIDITY = _DICE.uniform(60, 85, 366).round()
WINTER = DAYS.month <= 3

DIPS = pd.date_range("2020-01-01", periods=26, freq="14D")
DEPTH = (1.6 - 0.6 * np.cos(np.arange(26) / 13 * np.pi)).round(2)


def table(columns, title="", dates=DAYS):
    return title + pd.DataFrame(columns, index=dates.rename("Date")).round(9).to_csv()


def daily(columns=None, title=""):
    """Rain and evaporation, but for those that `columns` set to None; and the other `columns`."""
    columns = {"Rain (mm)": RAIN, "PET (mm)": PET} | (columns or {})
    return table({heading: values for heading, values in columns.items() if values is not None}, title)


def station(columns=None):
    """All that Penman–Monteith needs."""
    weather = {"Tmin (C)": TMIN, "Tmax (C)": TMAX, "Solar (MJ/m2)": SUN, "Wind (m/s)": 2.0, "RH (%)": HUMIDITY}
    return daily({"PET (mm)": None} | weather | (columns or {}))


def dips(columns, title=""):
    return table(columns, title, DIPS)


def stacked(*tables):
    return tables[0] + "".join(text.partition("\n")[2] for text in tables[1:])


def flag_names(result):
    return [flag.code for flag in result.flags]
