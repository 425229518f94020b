"""The keys that say where a study is computed. None of them changes a result."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pierlib.inputs import Description, Inputs

# These words go into a job script, so they may hold no character that a shell would act on.
_Word = Annotated[str, Field(pattern=r"^[\w][\w .:@/+-]*$", max_length=200)]
_QUEUE_KEYS = ("queue", "account", "memory", "walltime", "job_directives", "job_prologue")


class Tls(Inputs):
    """The PEM files for encrypted connections. One certificate serves the client, the scheduler and the workers."""

    ca_file: Annotated[
        str,
        Description(
            "Authority's certificate",
            "The PEM file of the certificate authority. Its path is relative to the study's file.",
        ),
    ]
    cert_file: Annotated[
        str,
        Description(
            "Certificate", "The PEM file of the certificate that the client, the scheduler and the workers all use."
        ),
    ]
    key_file: Annotated[
        str,
        Description("Private key", "The PEM file of that certificate's private key."),
    ]


class Cluster(Inputs):
    """The Dask cluster on which a study is computed: this machine, a running scheduler, or a batch queue."""

    kind: Annotated[
        Literal["local", "scheduler", "slurm", "pbs", "lsf", "sge"],
        Description(
            "Kind",
            "Where the workers run. `local` is this machine, and `scheduler` is a Dask scheduler that runs already. "
            "The others are batch queues, through dask-jobqueue.",
        ),
    ] = "local"
    workers: Annotated[
        int | None,
        Description(
            "Workers",
            "The number of workers. Each takes one core, and on a queue one job.",
            if_not_given="the run's cores",
        ),
    ] = Field(default=None, ge=1, le=10_000)
    address: Annotated[
        str | None,
        Description(
            "Scheduler's address",
            "The host and port of the scheduler, for `kind: scheduler`. With `tls` it must start with `tls://`.",
        ),
    ] = Field(default=None, pattern=r"^((tcp|tls)://)?[\w.:\[\]-]+:\d{1,5}$")
    interface: Annotated[
        str | None,
        Description(
            "Network interface",
            "On a queue, the network that the scheduler and its workers listen on. A Dask port runs any code that is "
            "sent to it, so add `tls` on a shared network.",
            if_not_given="loopback",
        ),
    ] = Field(default=None, pattern=r"^\w[\w.:-]*$")
    tls: Annotated[
        Tls | None,
        Description("TLS files", "The files with which the cluster's connections are encrypted and authenticated."),
    ] = None
    timeout_s: Annotated[
        float,
        Description("Timeout", "The longest wait with no worker. Raise it for a busy queue.", unit="s"),
    ] = Field(default=300, ge=1, le=7 * 86_400)
    block_cells: Annotated[
        int,
        Description(
            "Size of a block",
            "The work in one block, in cells of a design curve. A block is at least one PN, and at most one Pt and "
            "Pb. The default is up to about a second's work.",
        ),
    ] = Field(default=1_200_000, ge=1, le=10_000_000)
    queue: Annotated[
        _Word | None,
        Description("Queue", "The queue or partition to which each worker's job is submitted."),
    ] = None
    account: Annotated[
        _Word | None,
        Description("Account", "The account to which each worker's job is charged."),
    ] = None
    memory: Annotated[
        str,
        Description("Memory", "The memory of each worker's job on a queue, in MB or GB."),
    ] = Field(default="2GB", pattern=r"^\d+(\.\d+)? ?[MG]i?B$")
    walltime: Annotated[
        str | None,
        Description("Time limit", "The time limit of each worker's job on a queue, such as `01:00:00`."),
    ] = Field(default=None, pattern=r"^[\d:-]+$")
    job_directives: Annotated[
        tuple[str, ...],
        Description("Further directives", "A list of further directives to the queue, for each job's script."),
    ] = ()
    job_prologue: Annotated[
        tuple[str, ...],
        Description(
            "Shell lines",
            "A list of shell lines that run before each worker. Read them in any study that you did not write.",
        ),
    ] = ()

    @property
    def is_queued(self) -> bool:
        """Return whether the workers are submitted as jobs to a batch queue, such as SLURM."""
        return self.kind not in ("local", "scheduler")

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        """Refuse an address that does not suit the kind or the TLS files, and any key that would have no effect."""
        if (self.kind == "scheduler") != bool(self.address):
            raise ValueError("kind: scheduler and an address go together")
        unused: list[str] = []
        if not self.is_queued:
            unused = [*_QUEUE_KEYS, "interface", "workers" if self.address else "tls"]
        if given := [key for key in unused if getattr(self, key) != Cluster.model_fields[key].default]:
            raise ValueError(f"{', '.join(given)} would have no effect with kind: {self.kind}")
        if self.address and self.address.startswith("tls://") != bool(self.tls):
            raise ValueError("tls and an address that starts with tls:// go together")
        return self
