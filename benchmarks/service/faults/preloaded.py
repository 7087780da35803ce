"""Imported by the parent of the processes that are killed, so that each starts in a moment.

It does here, once, what a process would do on its first requests. It leaves no thread behind.
"""

import asyncio
import gc
import tempfile
from contextlib import closing

import httpx
import sqlalchemy.dialects.postgresql.psycopg  # noqa: F401
from fastapi import FastAPI

import app.cli
import app.jobs.runtime
import app.services.demo.bookings  # noqa: F401
from app.api import server
from app.api.application import create_app
from app.planning.standalone import load_method
from app.services.context import ManualQueue, Service
from app.services.work.run import run_job
from app.storage.database import Database
from benchmarks.service.common import DAY
from tests.harness import station


async def _use(api: FastAPI, service: Service) -> None:
    transport = httpx.ASGITransport(api)
    async with httpx.AsyncClient(transport=transport, base_url="http://127.0.0.1") as http:
        for method in ("adaptive", "shared"):
            await http.put(f"/stations/{method}", json=station(2, method=method, no_show_minutes=9))
            cars = [{"expected_arrival": f"{DAY}T10:00", "energy_kwh": 20}] * 3
            await http.post("/bookings", json={"station_id": method, "bookings": cars})
        for job_id in service.queue.job_ids:
            run_job(service, job_id)
        (await http.get("/health")).raise_for_status()


def _with_ready_routes(service: Service) -> FastAPI:
    """FastAPI builds its routes on the first request. They hold nothing of the service."""
    api = create_app(service)
    api.router = _used.router
    return api


load_method("shared")
with tempfile.TemporaryDirectory() as _folder, closing(Database(f"sqlite:///{_folder}/db")) as _db:
    _db.migrate()
    _service = Service(_db, ManualQueue())
    _used = create_app(_service)
    asyncio.run(_use(_used, _service))
server.create_app = _with_ready_routes
gc.freeze()
