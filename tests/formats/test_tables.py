"""What is particular to bookings, bus blocks and past arrivals."""

from datetime import date, timedelta

from app.domain.errors import InvalidInput
from app.formats.bookings import read_bookings
from app.formats.buses.calendars import read_calendars
from app.formats.history.arrivals import read_arrivals
from app.formats.reading import ReadOptions
from tests.formats.samples import PLAIN, at, lines, places, refusal, station, warned, workbook


def bookings(*rows, **options):
    return read_bookings(lines(*rows), station(), ReadOptions(**options))


def blocks(*rows, charger=None):
    return read_calendars(lines(*rows), station(), PLAIN, charger)


def arrivals(*rows):
    return read_arrivals(lines(*rows), station().zone, PLAIN)


def deviations(result):
    return [(each.deviation_minutes, each.expected_arrival) for each in result.value]


def test_every_flaw_comes_at_once_with_its_row_and_header():
    error = refusal(
        bookings,
        "Ref,Arrival,Start SoC,Target SoC,Deadline",
        "a,soon,20,180,",
        "",
        "b,2027-01-13 09:30,80,20,",
        "c,2027-01-13 09:30,20,80,2027-01-13 09:00",
        "c,,20,80,",
    )
    assert places(error) == [
        *((2, "Arrival"), (2, "Target SoC"), (4, "Target SoC")),
        *((5, "Deadline"), (6, "Ref"), (6, "Arrival")),
    ]


def test_a_later_refusal_is_given_its_row_and_header():
    result = bookings("Title", "Ref,Arrival,Energy", "a,2027-01-13 09:30,5")
    assert places(result.locate(InvalidInput.at("bookings[0].reference", "taken"))) == [(3, "Ref")]


def test_units_in_headers_and_cells_are_converted():
    booking = bookings(
        "eta,initial soc,end soc (%),battery [Wh],max wait (h),late risk,plug,curve,max power",
        '2027-01-13 09:30,20 %,80,77500,1.5,5%,ccs,"[[0,150],[100,20]]",11000 W',
    ).value[0]
    assert (booking.initial_soc, booking.battery_kwh, booking.max_wait_minutes) == (20, 77.5, 90)
    assert (booking.late_risk, booking.connector, booking.max_power_kw) == (0.05, "CCS", 11)
    assert booking.curve == [(0, 150), (100, 20)]


def test_states_of_charge_up_to_one_need_their_unit():
    rows = "arrival,initial_soc,target_soc", "2027-01-13 09:30,0.2,0.8"
    assert "[fraction]" in str(refusal(bookings, *rows))
    columns = [f"{name}:{name} [fraction]" for name in ("initial_soc", "target_soc")]
    assert bookings(*rows, columns=columns).value[0].target_soc == 80


def test_a_column_that_is_not_used_is_named_and_can_be_mapped():
    rows = "Ankunft,Menge,Farbe", "2027-01-13 09:30,5000,rot"
    assert "columns=expected_arrival:" in str(refusal(bookings, *rows))
    result = bookings(*rows, columns=["expected_arrival:ankunft", "energy_kwh=Menge [Wh]"])
    assert result.value[0].energy_kwh == 5
    assert warned(result, "'Farbe'")


def test_a_faulty_map_or_header_names_its_cause():
    rows = "arrival,energy", "2027-01-13 09:30,5"
    assert "'energy_kwh'" in str(refusal(bookings, *rows, columns=["energy_kw:energy"]))
    assert "no column is headed" in str(refusal(bookings, *rows, columns=["reference:Name"]))
    assert "each give" in str(refusal(bookings, "arrival,eta,energy", "1,2,3"))
    assert "not a unit" in str(refusal(bookings, "arrival,energy (J)", rows[1]))


def test_a_time_of_day_takes_its_rows_date():
    booking = bookings(
        "date,arrival,earliest,depart by,energy", "2027-01-13,0:10,23:50,6:00,5"
    ).value[0]
    assert booking.earliest_arrival == at("2027-01-12T23:50+01:00")
    assert booking.depart_by == at("2027-01-13T06:00+01:00")


def test_blocks_go_to_their_chargers_and_may_pass_midnight():
    result = blocks(
        "Charger,Date,From,To,Load", "A,2027-01-13,22:00,06:00,40", "B,2027-01-13,9:00,24:00,"
    )
    (first,), (second,) = result.value["A"]["busy"], result.value["B"]["busy"]
    assert (first.end, first.load_kw) == (at("2027-01-14T06:00+01:00"), 40)
    assert (second.end, second.load_kw) == (at("2027-01-14T00:00+01:00"), None)
    assert warned(result, "next day in row 2")


def test_a_timetables_hours_may_pass_24_in_a_workbook():
    rows = [["date", "start", "end"], [date(2027, 1, 13), 23.5 / 24, timedelta(hours=25)]]
    data = workbook({"B2": "hh:mm"}, data=rows)
    (block,) = read_calendars(data, station(), PLAIN, "A").value["A"]["busy"]
    assert (block.start, block.end) == (at("2027-01-13T23:30+01:00"), at("2027-01-14T01:00+01:00"))


def test_one_chargers_upload_skips_the_others_and_says_so():
    rows = "charger,start,end", "A,2027-01-13 9:00,10:00", "B,2027-01-13 9:00,11:00"
    result = blocks(*rows, charger="B")
    assert list(result.value) == ["B"]
    assert warned(result, "other chargers: row 2")
    assert "no row" in str(refusal(blocks, *rows[:2], charger="B"))


def test_blocks_need_a_known_charger_and_must_run_forward():
    assert "which charger" in str(refusal(blocks, "start,end", "2027-01-13 9:00,10:00"))
    error = refusal(
        blocks, "charger,start,end", "Z,2027-01-13 9:00,10:00", "A,2027-01-13 9:00,2027-01-13 8:00"
    )
    assert places(error) == [(2, "charger"), (3, "end")]


def test_arrivals_wrap_at_midnight_and_skip_what_was_not_measured():
    result = arrivals(
        "date,expected,actual",
        "2027-01-13,23:58,00:03",
        "2027-01-13,0:01,23:59",
        "2027-01-13,NULL,9:00",
    )
    assert deviations(result) == [
        (-2, at("2027-01-13T00:01+01:00")),
        (5, at("2027-01-13T23:58+01:00")),
    ]
    assert warned(result, "row 4")


def test_arrivals_need_no_dates():
    assert deviations(arrivals("expected,actual", "23:58,00:03")) == [(5, None)]
    assert deviations(arrivals("Delay (s)", "90", "-30")) == [(1.5, None), (-0.5, None)]
    assert deviations(arrivals("deviation_minutes", "1,5", "-3")) == [(1.5, None), (-3, None)]


def test_a_deviation_must_agree_with_its_times_and_be_within_a_week():
    error = refusal(arrivals, "expected,actual,delay", "9:00,9:05,-5", ",,20000")
    assert places(error) == [(2, "delay"), (3, "delay")]


def test_a_row_of_units_may_repeat_the_headers_unit_but_not_contradict_it():
    header, row = "arrival,energy （Wh）", "2027-01-13 09:30,5000"
    assert bookings(header, ",Wh", row).value[0].energy_kwh == 5
    assert "row 2, column energy （Wh）: says 'kWh'" in str(refusal(bookings, header, ",kWh", row))
