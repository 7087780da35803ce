"""Bounds on input. Each is above real use, and low enough that one request cannot exhaust us."""

JSON_DEPTH = 32
JSON_VALUES = 2_500_000

BOOKINGS = 20_000
CHARGERS = 500
FEATURES = 20
OPENING_HOURS = 50
CLOSED_DATES = 2_000
SITE_LIMITS = 500
BUS_TAGS = 5_000
FLEET = 5_000
BANDS = 500
DEMAND_CHARGES = 200
BLOCKS = 20_000
WEEKLY_BLOCKS = 200
PRICES = 400_000
CURVE_POINTS = 201
SCENARIOS = 2_000
TIME_LIMIT_SECONDS = 600

WAIT_MINUTES = 7 * 24 * 60
CHARGE_MINUTES = 7 * 24 * 60
SPREAD_MINUTES = 24 * 60
POWER_KW = 100_000
ENERGY_KWH = 100_000
PRICE = 1_000_000

QUERY_DAYS = 3_660
ARRIVALS = 200_000

FIRST_YEAR = 1980
LAST_YEAR = 2199

BOOKING_KINDS = 400_000
"""Bookings times kinds of charger, in one problem."""
OPTIONS = 10_000_000
"""Options in one problem."""

CHARGER_SLOTS = 50_000_000
"""Chargers times the slots within reach of some booking, in one problem."""

HOLD_MINUTES = 31 * 24 * 60
"""The longest hold. Only extreme margins or a trickle of power ask for more."""
