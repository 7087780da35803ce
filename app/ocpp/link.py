"""One charger's connection: it is answered at once, its reports are stored, its commands sent."""

import asyncio
import logging
import time
import uuid
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import TypeVar
from zoneinfo import ZoneInfo

from ocpp import exceptions, messages
from starlette.websockets import WebSocket, WebSocketDisconnect

from app.domain.errors import ChargeslotError, Unavailable
from app.domain.station import Charger
from app.domain.yard.remote import Answer
from app.ocpp.dialect import UNITS, Dialect, Heard, Seen
from app.ocpp.reporter import Reporter
from app.ocpp.values import Json, as_object, as_time, as_word
from app.services.chargers import links
from app.services.chargers.matching import LIVE
from app.services.context import Service
from app.services.ledger import new_id
from app.storage.connection import signals

logger = logging.getLogger(__name__)

T = TypeVar("T")

# Apart from the threads of requests, which a depot that reconnects all at once would use up.
_THREADS = ThreadPoolExecutor(4, "ocpp")
_MOST_UNSTORED = 10_000

STORING_SECONDS = 2.0
"""A reply waits this long for its report to be stored, and then goes all the same."""
BACKLOG_SECONDS = 2.0
"""A charger that is quiet for this long has no more old messages to send."""
ANSWER_SECONDS = 30.0
RETRY_SECONDS = 2.0
REPEAT_SECONDS = 60.0
"""A stop is sent this often, until its transaction has ended."""
RENEWAL_SECONDS = links.LEASE.total_seconds() * 0.4


async def on_thread(work: Callable[..., T], *arguments: object) -> T:
    return await asyncio.get_running_loop().run_in_executor(_THREADS, work, *arguments)


class Link:
    def __init__(
        self,
        service: Service,
        socket: WebSocket,
        dialect: Dialect,
        station_id: str,
        zone: ZoneInfo,
        still_allowed: Callable[[], bool],
    ) -> None:
        self._service, self._socket, self._dialect = service, socket, dialect
        self._station_id, self._zone, self._still_allowed = station_id, zone, still_allowed
        self._id = new_id("link")
        self._reporter = Reporter(service, station_id, dialect.identity, self._id)
        self._unstored = asyncio.Queue[Callable[[], None]](_MOST_UNSTORED)
        self._wake, self._answering = asyncio.Event(), asyncio.Lock()
        self._asked: dict[str, asyncio.Future[Json]] = {}
        self._is_behind, self._calls, self._boots = False, 0, 0
        self._repeats: dict[links.Command, float] = {}
        self._heard_at = time.monotonic()
        self._backlog_ends = self._heard_at + BACKLOG_SECONDS
        self._latest = service.clock() - LIVE

    async def run(self) -> None:
        """Until either side ends it."""
        wake = partial(asyncio.get_running_loop().call_soon_threadsafe, self._wake.set)
        self._unstored.put_nowait(self._reporter.refresh)
        storing = asyncio.create_task(self._store())
        talking = [asyncio.create_task(each) for each in (self._listen(), self._command())]
        try:
            with signals.hearing(self._id, wake):
                done, _ = await asyncio.wait(talking, return_when=asyncio.FIRST_COMPLETED)
            for task in talking:
                task.cancel()
            with suppress(RuntimeError, WebSocketDisconnect):
                await self._socket.close()
            # After a restart the lease still stands, so chargers that return raise no alert.
            if not self._service.stopping.is_set():
                await self._unstored.put(partial(links.disconnect, self._service, self._id))
            await self._unstored.join()
            with suppress(WebSocketDisconnect):
                done.pop().result()
        finally:
            for task in (storing, *talking):
                task.cancel()

    async def _listen(self) -> None:
        while (frame := await self._socket.receive())["type"] == "websocket.receive":
            self._heard_at = time.monotonic()
            try:
                message = messages.unpack(frame.get("text") or frame.get("bytes") or "")
            except (exceptions.OCPPError, RecursionError, ValueError):
                logger.warning("%s sent something that is not OCPP", self._dialect.identity)
                continue
            if isinstance(message, messages.Call):
                async with self._answering:
                    await self._socket.send_text((await self._answer(message)).to_json())
            elif (asked := self._asked.pop(str(message.unique_id), None)) and not asked.done():
                asked.set_result(as_object(getattr(message, "payload", None)))

    async def _answer(self, call: messages.Call) -> messages.CallResult | messages.CallError:
        self._calls += 1
        answer = self._dialect.hear(
            str(call.action), as_object(call.payload), self._service.clock()
        )
        if answer is None:
            return call.create_call_error(exceptions.NotImplementedError())
        reply, seen = answer
        if call.action == "BootNotification":
            # Before its boot a charger may refuse anything, and with it forget what it was told.
            self._boots += 1
            self._repeats.clear()
            self._wake.set()
        if seen and self._unstored.full():
            logger.error("a report of %s is lost: too many wait", self._dialect.identity)
        elif seen:
            self._unstored.put_nowait(partial(self._reporter.store, [*map(self._dated, seen)]))
            if not self._is_behind:
                try:
                    await asyncio.wait_for(self._unstored.join(), STORING_SECONDS)
                except TimeoutError:
                    self._is_behind = True
        return call.create_call_result(reply)

    def _dated(self, seen: Seen) -> Heard:
        now = self._service.clock()
        at = as_time(seen.stamp, now, self._zone)
        if now - at > LIVE:
            if seen.type != "metered" or self._backlog_ends > time.monotonic():
                self._backlog_ends = time.monotonic() + BACKLOG_SECONDS
                self._wake.set()
            return Heard(seen, at)
        if seen.type == "started":
            self._backlog_ends = 0
        # The order of the messages is surer than their stamps, though a status may overtake.
        if seen.type in ("plugged_in", "started", "metered", "finished"):
            at = self._latest = max(at, min(self._latest, now))
        return Heard(seen, at)

    async def _store(self) -> None:
        """In order, and for as long as it takes."""
        while True:
            work = await self._unstored.get()
            while True:
                try:
                    await on_thread(work)
                except Unavailable:
                    self._is_behind = True
                    if not self._service.stopping.is_set():
                        await asyncio.sleep(RETRY_SECONDS)
                        continue
                except ChargeslotError as error:
                    logger.warning("a report of %s was refused: %s", self._dialect.identity, error)
                except Exception:
                    logger.exception("a report of %s failed", self._dialect.identity)
                break
            self._is_behind = self._is_behind and not self._unstored.empty()
            self._unstored.task_done()

    async def _command(self) -> None:
        """Returns when the connection is to end."""
        renewal = time.monotonic() + RENEWAL_SECONDS
        self._wake.set()
        while True:
            due = min([renewal, *self._repeats.values()])
            with suppress(TimeoutError):
                await asyncio.wait_for(self._wake.wait(), due - time.monotonic())
            self._wake.clear()
            try:
                await self._caught_up()
                if not await on_thread(links.is_newest, self._service, self._id):
                    return
                if time.monotonic() >= renewal:
                    if not await self._renew():
                        return
                    renewal = time.monotonic() + RENEWAL_SECONDS
                await self._send_next()
            except Unavailable:
                await asyncio.sleep(RETRY_SECONDS)
                self._wake.set()

    async def _caught_up(self) -> None:
        """A command must rest on all that the charger has to tell, or it might reach a bus."""
        while True:
            await self._unstored.join()
            async with self._answering:
                if (left := self._backlog_ends - time.monotonic()) <= 0:
                    break
            await asyncio.sleep(min(left, 0.2))
        await self._unstored.put(self._reporter.end_backlog)
        await self._unstored.join()

    async def _renew(self) -> bool:
        """Many chargers ignore pings, so one that has been silent is asked in OCPP."""
        silent = time.monotonic() - self._heard_at >= RENEWAL_SECONDS
        if silent and await self._ask("TriggerMessage", {"requestedMessage": "Heartbeat"}) is None:
            return False
        await self._unstored.put(self._reporter.refresh)
        await self._unstored.join()
        await on_thread(links.renew, self._service, self._id)
        return bool(self._reporter.chargers) and await on_thread(self._still_allowed)

    async def _send_next(self) -> None:
        """One at a time, each read afresh, since the last may have taken long."""
        calls = self._calls
        waiting = await on_thread(links.waiting_commands, self._service, self._id)
        chargers = {each.id: each for each in self._reporter.chargers.values()}
        waiting = [each for each in waiting if each.charger_id in chargers]
        self._repeats = {each: due for each, due in self._repeats.items() if each in waiting}
        ready = (each for each in waiting if self._repeats.get(each, 0) <= time.monotonic())
        if not (command := next(ready, None)):
            return
        self._wake.set()
        if calls == self._calls and not self._is_behind and not self._answering.locked():
            send = self._send_remote if command.is_remote else self._send
            await send(command, chargers[command.charger_id])

    async def _send_remote(self, command: links.Command, charger: Charger) -> None:
        """Once. Whoever asked for it is shown the answer, and may ask again."""
        answer: Answer | None = None
        if command.kind == "start":
            answer = self._reporter.against_start(charger)
        if answer is None:
            reply = await self._ask(*self._dialect.word(command, charger, UNITS[0]))
            accepted = reply is not None and as_word(reply.get("status")) == "accepted"
            answer = "silent" if reply is None else "accepted" if accepted else "refused"
        await self._unstored.put(partial(links.note_answer, self._service, command, answer))

    async def _send(self, command: links.Command, charger: Charger) -> None:
        is_repeat, has_spoken, boots = command in self._repeats, self._calls > 0, self._boots
        dated = command._replace(started_at=self._reporter.charge_began(command))
        for unit in UNITS if command.kind == "hold" else UNITS[:1]:
            answer = await self._ask(*self._dialect.word(dated, charger, unit))
            accepted = answer is not None and as_word(answer.get("status")) == "accepted"
            if accepted or answer is None:
                break
        if boots != self._boots:
            return
        # The outcome is stored in turn with the charger's messages, since a boot undoes it.
        where = self._service, self._station_id, command
        if command.kind == "stop":
            pause = RETRY_SECONDS if answer is None else REPEAT_SECONDS
            self._repeats[command] = time.monotonic() + pause
            if not accepted or is_repeat:
                await self._unstored.put(partial(links.note_failed_stop, *where))
        elif answer is not None and (accepted or has_spoken or is_repeat):
            if not accepted and command.kind == "hold":
                logger.warning("charger %s refused to hold a car", command.charger_id)
            await self._unstored.put(partial(links.note_limit, *where, accepted))
        elif answer is not None:
            # It may be about to boot.
            self._repeats[command] = time.monotonic() + REPEAT_SECONDS

    async def _ask(self, action: str, payload: Json) -> Json | None:
        """Empty if the charger replies with an error, and None if it does not reply."""
        call = messages.Call(str(uuid.uuid4()), action, payload)
        answer = self._asked[call.unique_id] = asyncio.Future[Json]()
        try:
            await self._socket.send_text(call.to_json())
            return await asyncio.wait_for(answer, ANSWER_SECONDS)
        except TimeoutError:
            return None
        finally:
            self._asked.pop(call.unique_id, None)
