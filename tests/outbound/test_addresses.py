"""The rules, on values alone: nothing here is looked up or connected to."""

from contextlib import suppress
from ipaddress import IPv6Address

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.domain.addresses import Url, is_public, refuse_private

PRIVATE = """127.0.0.1 127.1 2130706433 0x7f.0.0.1 0177.0.0.1 127.0.0.1. 0 0.0.0.0 10.1.2.3
    172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 198.18.0.1 224.0.0.1 255.255.255.255 localhost
    LOCALHOST. a.localhost １２７.０.０.１ [::1] [::] [::ffff:10.0.0.1] [::10.0.0.1]
    [fe80::1%25eth0]
    [fd00::1] [fec0::1] [ff02::1] [64:ff9b::a00:1] [64:ff9b:1::1] [2002:a00:1::] [2001::1]"""


@pytest.mark.parametrize("host", PRIVATE.split())
def test_a_private_address_is_refused_however_it_is_written(host):
    with pytest.raises(ValueError, match="CHARGESLOT_ALLOW_PRIVATE_URLS"):
        refuse_private(Url.parse(f"http://{host}/").host)


def test_public_addresses_and_names_pass():
    for host in (
        "11.0.0.1",
        "172.32.0.1",
        "2a00::1",
        "64:ff9b::b00:1",
        "notlocalhost",
        "a.example",
    ):
        assert refuse_private(host) is None


@given(st.ip_addresses(v=4))
def test_an_address_inside_an_ipv6_one_is_judged_as_itself(inner):
    mapped, translated = IPv6Address(f"::ffff:{inner}"), IPv6Address(f"64:ff9b::{inner}")
    tunnelled = IPv6Address(0x2002 << 112 | int(inner) << 80)
    assert {is_public(each) for each in (mapped, translated, tunnelled)} == {is_public(inner)}


@pytest.mark.parametrize(
    "text",
    [
        *("file:///secret", "ftp://a.example/secret", "a.example/secret", "http:///secret"),
        *("http://me:secret@a.example", "http://a.example\\secret", "http://a.example:secret"),
        *("http://a.example/secret\r\nX: y", "http://a..example/secret", "http://[secret]/"),
    ],
)
def test_what_is_no_plain_web_address_is_refused_without_being_quoted(text):
    with pytest.raises(ValueError, match=r"^(?!.*secret)"):
        Url.parse(text)


def test_an_address_is_taken_apart_as_it_is_sent():
    url = Url.parse("HTTPS://Bücher.example?q=ä%20b&r=1#part")
    assert url == ("https", "xn--bcher-kva.example", 443, "/?q=%C3%A4%20b&r=1")


TEXT = st.text("a1.-:/?#@%[]\\ \t\r\n\0\x7f\x85äß。／\u2028")


@given(TEXT, TEXT)
def test_whatever_passes_fits_in_a_request_line(host, path):
    with suppress(ValueError):
        url = Url.parse(f"http://a{host}/{path}")
        assert all("!" <= each <= "~" for each in url.host + url.target)
