import numpy as np
import pandas as pd
import pytest
from scipy import stats

from pipeline._envelope.fit import Fit, interval
from pipeline._envelope.levels import sensitivity
from pipeline._envelope.years import Years

pytestmark = pytest.mark.slow

PERIODS = np.array([10.0, 50.0, 100.0])
LAWS = {
    "gumbel": stats.gumbel_l(400, 20),
    "bounded weibull": stats.weibull_min(2, 200, 100),
    "weibull": stats.weibull_min(5, 100, 200),
    "normal": stats.norm(300, 30),
    "lognormal": stats.lognorm(0.3, 0, 300),
    "gamma": stats.gamma(2, 150, 40),
}


def levels(minima, floor=0.0, periods=PERIODS):
    return interval(Fit.of(np.asarray(minima, float), floor).levels(periods))


@pytest.mark.parametrize("years", [15, 40])
@pytest.mark.parametrize("name", LAWS)
def test_intervals_cover_the_true_level_about_nine_times_in_ten(name, years):
    truth = LAWS[name].ppf(1 / PERIODS)
    records = LAWS[name].rvs((1000, years), random_state=np.random.default_rng(years))
    estimate, lower, upper = np.array([levels(record) for record in records]).swapaxes(0, 1)
    assert ((lower <= truth) & (truth <= upper)).mean(axis=0) == pytest.approx([0.9] * 3, abs=0.06)
    assert np.median(estimate, axis=0) == pytest.approx(truth, rel=0.06)


def test_a_long_record_gives_the_true_level():
    law = LAWS["gumbel"]
    estimate, lower, upper = levels(law.ppf((np.arange(1000) + 0.5) / 1000))
    assert estimate == pytest.approx(law.ppf(1 / PERIODS), rel=0.005)
    assert (upper - lower < 0.05 * estimate).all()


@pytest.mark.parametrize("years", [2, 3, 5, 30])
def test_no_level_is_below_the_floor_or_higher_for_a_rarer_year(years):
    for record in np.random.default_rng(1).normal(200, 60, (50, years)).clip(120):
        found = levels(record, 120, np.geomspace(1.01, 1e5, 12))
        assert found.min() >= 120
        assert (np.diff(found) <= 0).all()
        assert (found[1] <= found[0]).all() and (found[0] <= found[2]).all()


def test_equal_years_give_that_value_and_no_interval():
    assert (levels([250.0] * 30, 100) == 250).all()


def test_one_year_gives_the_floor():
    assert (levels([250.0], 100) == 100).all()


def test_years_that_pile_up_on_the_floor_make_it_the_level():
    assert (levels([100.0] * 12 + list(np.linspace(200, 900, 18)), 100) == 100).all()


def test_one_bad_year_among_steady_ones_is_not_fitted_away():
    record = np.append(np.linspace(399, 401, 39), 150)
    assert Fit.of(record, 100).poor
    assert levels(record, 100)[0, -1] <= 150


def test_a_capacity_of_zero_is_fitted():
    assert levels([0.0, 0.0, 0.0, 50.0, 80.0])[0].tolist() == [0, 0, 0]


def test_the_chance_of_a_level_is_one_over_its_period():
    fit = Fit.of(LAWS["normal"].rvs(40, random_state=3), 0.0)
    assert fit.probabilities([fit.levels(np.array([25.0]))[0, 7]])[0, 7] == pytest.approx(1 / 25)
    assert not fit.probabilities([0.0]).any()


@pytest.mark.parametrize(("wettest", "start"), [("01-01", 7), ("07-01", 1)])
def test_years_begin_in_the_dry_season_and_lose_no_day(wettest, start):
    days = pd.date_range("2001-01-01", "2010-12-31")
    since = (days - pd.Timestamp(f"2000-{wettest}")).days.to_numpy() - 15
    suction = pd.Series(50 - 40 * np.cos(2 * np.pi * since / 365.25), days)
    years = Years.of(suction, np.ones(len(days), bool))
    assert years.start == start
    assert len(np.unique(years.rows)) == len(days)
    assert years.minima(suction.to_numpy())[0] == pytest.approx([10] * 10, abs=0.01)
    assert suction.to_numpy()[years.onsets] == pytest.approx(np.repeat([[50], [10]], 10, axis=1), abs=1)


def test_sensitivity_is_each_keys_share_of_the_variance():
    draws = stats.qmc.LatinHypercube(3, seed=1).random(2000) - 0.5
    # Variances of 4/12, 180/180 and none: the second key matters most, though it has no correlation.
    response = 2 * draws[:, 0] + 180**0.5 * draws[:, 1] ** 2
    shares, correlations = sensitivity(draws, np.array([response, np.ones(2000)]))
    assert shares == pytest.approx(np.array([[0.25, 0.75, 0], [0, 0, 0]]), abs=0.03)
    assert correlations[0, 0] > 0.4 and abs(correlations[0, 1]) < 0.05


def test_a_rarer_year_than_the_one_bad_year_is_worse_than_it():
    fit = Fit.of(np.append(np.linspace(399, 401, 29), 300), 100)
    rare = fit.levels(np.array([200.0]))
    assert interval(rare)[1, 0] < interval(rare)[0, 0] < 300
    assert fit.probabilities([rare[0, 512]])[0, 512] == pytest.approx(1 / 200)


@pytest.mark.parametrize("years", [5, 10, 30])
@pytest.mark.parametrize("moving", [1, 3])
def test_levels_move_no_faster_than_a_few_times_the_years_that_move(years, moving):
    """The worst years sink from among the rest, past any point at which a fit could hold them, onto the floor."""
    record, lows = np.linspace(380, 420, years), np.geomspace(400, 100, 140)
    found = np.log([levels([*[low] * moving, *record[moving:]], 100)[0] for low in lows])
    assert np.abs(np.diff(found, axis=0)).max() < (10 if years == 5 else 6) * np.log(lows[0] / lows[1])
    assert found[-1, -1] == pytest.approx(np.log(100))


def test_the_methods_error_and_the_years_spread_add_as_two_lognormals_do():
    fit = Fit.of(stats.lognorm(0.2, 0, 300).ppf((np.arange(400) + 0.5) / 400), 0.0)
    spread = np.log(1.09) ** 0.5
    both = stats.lognorm(np.hypot(0.2, spread), 0, 300 * np.exp(-(spread**2) / 2))
    assert fit.probabilities([120, 200], 0.3).mean(axis=1) == pytest.approx(both.cdf([120, 200]), rel=0.05)
