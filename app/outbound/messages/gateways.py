"""Hands a mail to the SMTP server, and a text to Apprise. No failure repeats an address."""

import logging
import smtplib
import ssl
from contextlib import closing, suppress
from email.message import EmailMessage
from urllib.parse import quote, unquote, urlsplit

from app.outbound.calls import CallFailed
from app.settings import Settings

SECONDS = 15
"""For each step of the exchange."""

_ON_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")

# Its lines hold drivers' numbers and the gateway's secrets.
logging.getLogger("apprise").propagate = False


class Undeliverable(CallFailed):
    """Another try would not help."""


def send_mail(settings: Settings, mail: EmailMessage) -> None:
    url = urlsplit(settings.smtp_url)
    host, is_local = url.hostname or "", url.hostname in _ON_THIS_MACHINE
    try:
        if url.scheme == "smtps":
            context = ssl.create_default_context()
            server: smtplib.SMTP = smtplib.SMTP_SSL(
                host, url.port or 465, timeout=SECONDS, context=context
            )
        else:
            server = smtplib.SMTP(host, url.port or 25, timeout=SECONDS)
        with closing(server):
            server.ehlo_or_helo_if_needed()
            # With a password it insists, so that none crosses a network in the clear.
            wants_tls = server.has_extn("starttls") or url.username
            if url.scheme == "smtp" and wants_tls and not is_local:
                server.starttls(context=ssl.create_default_context())
            if url.username:
                server.login(unquote(url.username), unquote(url.password or ""))
            server.send_message(mail)
            with suppress(OSError):
                server.quit()
    except smtplib.SMTPRecipientsRefused as error:
        [(code, _)] = error.recipients.values()
        failure = Undeliverable if code >= 500 else CallFailed
        raise failure(f"{host} refused the recipient, with code {code}.") from None
    except smtplib.SMTPAuthenticationError:
        raise CallFailed(f"{host} refused the user name or the password.") from None
    except smtplib.SMTPResponseException as error:
        raise CallFailed(f"{host} refused the mail, with code {error.smtp_code}.") from None
    except OSError as error:
        raise CallFailed(f"The mail did not reach {host}: {error.strerror or error}") from None


def send_text(settings: Settings, phone: str, text: str) -> None:
    import apprise  # Slow to load, and most depots send no texts.

    gateway = apprise.Apprise()
    if not gateway.add(settings.text_url.replace("{phone}", quote(phone))):
        raise CallFailed("Apprise cannot use CHARGESLOT_TEXT_URL with this number.")
    if not gateway.notify(text, body_format=apprise.NotifyFormat.TEXT):
        raise CallFailed("The gateway did not take the text. Check its address, keys and credit.")
