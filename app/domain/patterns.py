"""The patterns that text fields must match, each with its rule in words."""

PRINTABLE = r"^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$"
IDENTIFIER = r"^[^\x00-\x1f/]+$"
CURRENCY = r"^[A-Z]{3}$"
CLOCK_START = r"^([01][0-9]|2[0-3]):[0-5][0-9]$"
CLOCK_END = r"^(([01][0-9]|2[0-3]):[0-5][0-9]|24:00)$"

IN_WORDS = {
    PRINTABLE: "must not hold a control character",
    IDENTIFIER: "must not hold a slash or a control character",
    CURRENCY: "must be a currency's three capital letters, such as EUR",
    CLOCK_START: "must be a time of day as HH:MM, from 00:00 to 23:59",
    CLOCK_END: "must be a time of day as HH:MM, from 00:00 to 24:00",
}
