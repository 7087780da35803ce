import json

import pytest

from app.domain.errors import InvalidInput
from app.formats.prices.urdb import read_urdb
from app.formats.reading import ReadOptions
from tests.harness import FLAT

MORNING_AND_EVENING = [0] * 7 + [1] * 2 + [0] * 8 + [1] * 3 + [0] * 4
RATE = {
    "label": "made-up",
    "energyratestructure": [[{"rate": 0.1}]],
    "energyweekdayschedule": [[0] * 24] * 12,
    "energyweekendschedule": [[0] * 24] * 12,
    "flatdemandstructure": [[{"rate": 4, "adj": 1}], [{"rate": 9}]],
    "flatdemandmonths": [0] * 5 + [1] * 3 + [0] * 4,
    "demandratestructure": [[{"rate": 0}], [{"rate": 12}]],
    "demandweekdayschedule": [MORNING_AND_EVENING] * 12,
    "demandweekendschedule": [[0] * 24] * 12,
    "demandratchetpercentage": [0] * 12,
}


def read(currency="USD", exchange_rate=None, **changes):
    options = ReadOptions(demand_charges=True, exchange_rate=exchange_rate)
    return read_urdb(RATE | changes, currency, options)


def test_flat_and_timed_charges_are_read_and_a_period_keeps_one_peak():
    reading, weekdays = read(), ["mon", "tue", "wed", "thu", "fri"]
    timed = {"price_per_kw": 12, "days": weekdays, "name": "period 1"}
    assert reading.value.model_dump(exclude_defaults=True)["demand_charges"] == [
        {"price_per_kw": 5, "months": [1, 2, 3, 4, 5, 9, 10, 11, 12]},
        {"price_per_kw": 9, "months": [6, 7, 8]},
        timed | {"start": "07:00", "end": "09:00"},
        timed | {"start": "17:00", "end": "20:00"},
    ]
    assert reading.report.warnings == []


def test_they_are_converted_with_the_energy_prices():
    assert read("EUR", 0.5).value.demand_charges[0].price_per_kw == 2.5


@pytest.mark.parametrize(
    ("changes", "named", "left"),
    [
        ({"coincidentratestructure": [[{"rate": 3}]]}, "coincident demand charges", 4),
        ({"demandratchetpercentage": [0.8] * 12}, "demand ratchets", 4),
        ({"lookbackpercent": 0.8}, "demand ratchets", 4),
        ({"demandwindow": 30}, "over 30 minutes", 4),
        ({"flatdemandunit": "kVA"}, "per 'kVA'", 2),
        ({"demandratestructure": [[{}], [{"rate": 9, "max": 50}, {"rate": 7}]]}, "tiered", 2),
        ({"demandratestructure": [[{}], [{"rate": -1}]]}, "demand credits", 2),
    ],
)
def test_what_is_still_not_priced_is_named(changes, named, left):
    reading = read(**changes)
    [warning] = reading.report.warnings
    assert named in warning
    assert len(reading.value.demand_charges) == left


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"flatdemandmonths": [2] * 12}, "flatdemandstructure"),
        ({"flatdemandmonths": None}, "flatdemandmonths"),
        ({"demandweekendschedule": None}, "demandweekendschedule"),
    ],
)
def test_a_broken_schedule_is_refused(changes, field):
    with pytest.raises(InvalidInput) as refusal:
        read(**changes)
    assert [flaw.field for flaw in refusal.value.flaws] == [field]


def test_they_are_read_only_when_asked_for(depot):
    depot.put_station(tariff=FLAT | {"currency": "USD"})
    plain = depot.send("PUT", "/stations/s/tariff", RATE)
    assert plain["demand_charges"] == []
    assert plain["file"]["warnings"] == ["The tariff's demand charges are not priced."]
    asked = depot.send("PUT", "/stations/s/tariff?demand_charges=true", RATE)
    assert "not priced" not in json.dumps(asked)
    assert len(depot.get("/stations/s")["tariff"]["demand_charges"]) == 4
    [warning] = depot.send("PUT", "/stations/s/tariff", RATE)["warnings"]
    assert "loses its demand_charges" in warning
