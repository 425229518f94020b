"""The Dask workers of one job."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any, TypeVar

from pierlib.jobs.ownership import is_beside_the_run
from pierlib.jobs.results import Results
from pierlib.sweep import shared_cluster

if TYPE_CHECKING:
    from distributed import Client

Label = TypeVar("Label")


class Workers(ExitStack):
    """A job's connection to Dask workers, as a context manager. Nothing is started until there is work."""

    def __init__(self, results: Results, cores: int) -> None:
        super().__init__()
        self._results, self._cluster, self._cores = results, results.study.cluster, cores
        self._client: Client | None = None

    def _address(self) -> str:
        """Return the address of the scheduler that this job uses, starting a cluster if need be.

        That is the study's own scheduler if it names one, or else the run's shared cluster.
        A job that was submitted to a queue starts a cluster of its own.
        """
        if self._cluster.address:
            return self._cluster.address
        if is_beside_the_run(self._results.state):
            return shared_cluster.address(self._results.cluster_folder, self._cluster.timeout_s)
        from pierlib.sweep.cluster import started

        return self.enter_context(started(self._cluster, self._cluster.workers or self._cores, self._results.logs))

    def connect(self) -> "Client":
        """Return the Dask client. The first call connects, and waits until there is a worker."""
        if self._client is None:
            if not self._cluster.address and is_beside_the_run(self._results.state):
                shared_cluster.request(self._results.cluster_folder)  # it starts while Dask is imported here
            from pierlib.sweep.cluster import connected

            self._client = self.enter_context(connected(self._cluster, self._address()))
        return self._client

    def count(self) -> int:
        """Return the number of workers to plan for, including those that still wait in a queue."""
        from pierlib.sweep.runner import worker_count

        return max(worker_count(self.connect(), self._cluster), self._cluster.workers or 0)

    def completed(
        self, tasks: Iterable[tuple[Label, Callable[[], Any]]], priority: int = 0
    ) -> Iterator[tuple[Label, Any]]:
        """Run labelled tasks on the workers, and yield each task's label and result as it finishes."""
        from pierlib.sweep.runner import completed

        return completed(self.connect(), self._cluster, tasks, priority)
