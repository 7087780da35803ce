from datetime import date, datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.domain.price_curve import PriceCurve
from app.domain.tariff import Band, Tariff
from app.domain.time import day_span, minutes
from app.domain.weekly import WEEKDAYS

BERLIN = ZoneInfo("Europe/Berlin")
CLOCK_CHANGES = [
    ("Europe/Berlin", date(2027, 3, 28)),
    ("Europe/Berlin", date(2026, 10, 25)),
    ("America/Santiago", date(2027, 4, 3)),
    ("Australia/Lord_Howe", date(2027, 10, 3)),
    ("Europe/London", date(2027, 10, 31)),
]
quarter_hours = st.integers(0, 95).map(lambda n: n * 15)


@pytest.mark.parametrize(
    ("day", "hours"), [("2027-03-28", 23), ("2027-06-01", 24), ("2026-10-25", 25)]
)
def test_a_local_day_has_its_real_length(day, hours):
    start, end = day_span(date.fromisoformat(day), BERLIN)
    assert end - start == hours * 60


@given(
    st.sampled_from(CLOCK_CHANGES),
    quarter_hours,
    quarter_hours,
    st.sets(st.sampled_from(WEEKDAYS), min_size=1),
    st.sets(st.sampled_from([3, 4, 10, 11]), min_size=1),
)
def test_a_band_covers_the_instants_at_which_the_clock_reads_within_it(
    change, start, end, days, months
):
    zone = ZoneInfo(change[0])
    first, last = (f"{each // 60:02}:{each % 60:02}" for each in (start, end))
    band = Band(start=first, end=last, days=sorted(days), months=sorted(months), price=1)
    within = day_span(change[1], zone)[0] - 1440, day_span(change[1], zone)[1] + 1440
    spans = list(band.spans(zone, within))
    for minute in np.arange(within[0] + 5, within[1], 15):
        local = datetime.fromtimestamp(minute * 60, zone)
        reading = local.hour * 60 + local.minute
        began = date.fromordinal(local.toordinal() - (reading < start))
        covered = (reading - start) % 1440 < ((end - start) % 1440 or 1440)
        expected = covered and WEEKDAYS[began.weekday()] in days and began.month in months
        assert any(a <= minute < b for a, b in spans) == expected


def test_the_first_band_that_matches_sets_the_price():
    bands = [
        {"start": "10:00", "end": "12:00", "price": 1},
        {"start": "08:00", "end": "24:00", "price": 2},
    ]
    tariff = Tariff(currency="EUR", default_price=3, bands=bands)
    day = day_span(date(2027, 1, 12), BERLIN)
    rows = PriceCurve.of(tariff, [], BERLIN, [day]).rows(day)
    midnight = minutes(datetime(2027, 1, 12, tzinfo=BERLIN))
    assert [((span[0] - midnight) / 60, price) for span, price in rows] == [
        (0, 3),
        (8, 2),
        (10, 1),
        (12, 2),
    ]
