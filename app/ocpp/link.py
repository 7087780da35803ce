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
from app.ocpp.dialect import UNITS, Dialect, Seen
from app.ocpp.reporter import Heard, Reporter
from app.ocpp.values import Json, as_object, as_time, as_word
from app.services.chargers import links
from app.services.chargers.matching import LIVE
from app.services.context import Service
from app.services.ledger import new_id
from app.storage import signals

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
        self._is_behind, self._calls = False, 0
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
        self._dialect.expect([*self._reporter.chargers])
        answer = self._dialect.hear(
            str(call.action), as_object(call.payload), self._service.clock()
        )
        if answer is None:
            return call.create_call_error(exceptions.NotImplementedError())
        reply, seen = answer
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
            with suppress(TimeoutError):
                await asyncio.wait_for(self._wake.wait(), renewal - time.monotonic())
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
        if not (command := next((each for each in waiting if each.charger_id in chargers), None)):
            return
        self._wake.set()
        if calls != self._calls or self._is_behind or self._answering.locked():
            return
        for unit in UNITS if command.kind == "hold" else UNITS[:1]:
            answer = await self._ask(
                *self._dialect.word(command, chargers[command.charger_id], unit)
            )
            if answer is None:
                return
            if accepted := as_word(answer.get("status")) == "accepted":
                break
        if not accepted and command.kind != "release":
            logger.warning("charger %s refused to %s a car", command.charger_id, command.kind)
        await on_thread(links.note_answer, self._service, self._station_id, command, accepted)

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
