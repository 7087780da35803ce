"""A header as words, however they are joined."""

import re
import unicodedata

_BRACKETS = re.compile(r"[(\[{（【]([^()\[\]{}（）【】]*)[)\]}）】]")
# The k of "PackWh" and "PeakW" is no prefix.
_KILO_OR_MEGA = re.compile(
    r"(?<![Pp]ac)(?<![Pp]ea)(?<![Tt]ruc)"
    r"(?:(?i:([km]w)[ .·⋅*-]?(h)(?:ours?|rs?)?)|([kKM]W))(?![a-z])"
)
_JOINT = re.compile(
    r"(?<=[A-Z]{3})(?=per)|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])(?<![A-Z]{2}(?=[A-Z]per))"
    r"|(?i:(?<=price)|(?<=preis))(?=[A-Za-z]{3})"
    r"|(?i:(?<=[a-z]{2}[a-ln-z])(?=(?:utc|gmt)(?![a-z]))|(?<=\butc)(?=[a-z]))"
)
_WORD = re.compile(r"[^\W_]+(?:['’]s\b)?|[%/€$£¥¢₹₩₺₽₴₪฿]")


def key(title: str) -> str:
    """A header without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", title).casefold())


def words(title: str) -> list[str]:
    """In lower case. A slash and the signs of units are words too."""
    text = unicodedata.normalize("NFKC", title).replace("GBp", " pence ").replace(" w/", " ")
    text = _KILO_OR_MEGA.sub(lambda unit: f" {''.join(unit.groups('')).lower()} ", text)
    return _WORD.findall(_JOINT.sub(" ", text).lower())


def brackets(title: str) -> tuple[list[str], str]:
    """What each pair of brackets holds, and the text outside them."""
    return [each.strip() for each in _BRACKETS.findall(title)], _BRACKETS.sub(" ", title)
