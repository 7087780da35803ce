"""A short form of `python -m benchmarks.service.faults`."""

import pytest

from benchmarks.service.faults import fault_run
from tests.postgres import Cluster


def test_nothing_is_lost_when_the_server_on_sqlite_is_killed(tmp_path):
    counts, faults = fault_run(tmp_path, 3, None)
    assert faults == []
    assert min(counts["book"], counts["change"], counts["cancel"]) > 0


@pytest.mark.usefixtures("postgres")
def test_nothing_is_lost_when_the_api_the_workers_and_postgresql_are_killed(tmp_path):
    with Cluster(durable=True) as cluster:
        counts, faults = fault_run(tmp_path, 3, cluster)
    assert faults == []
    assert min(counts["book"], counts["change"], counts["cancel"], counts["restart"]) > 0
