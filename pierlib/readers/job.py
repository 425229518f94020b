"""The details of a job, which head its calculation sheet and change no result."""

from dataclasses import dataclass, fields
from typing import Annotated, Any

from pydantic import create_model
from pydantic.fields import FieldInfo

from pierlib.inputs import Description


@dataclass(frozen=True)
class Job:
    """The details of a job. Each is the user's own text, or None if the file does not give it."""

    name: Annotated[
        str | None,
        Description("Job name", "The name of the job or of the bridge."),
    ] = None
    number: Annotated[
        str | None,
        Description("Job number", "The job's number in your office."),
    ] = None
    author: Annotated[
        str | None,
        Description("Author", "The person who made the calculation."),
    ] = None
    checker: Annotated[
        str | None,
        Description("Checker", "The person who checks the calculation."),
    ] = None
    date: Annotated[
        str | None,
        Description("Date", "The date of the calculation, in any form."),
    ] = None


def job_fields() -> dict[str, FieldInfo]:
    """Return the details of a job as pydantic fields, from which the template and the manual take their words."""
    declared: dict[str, Any] = {field.name: (field.type, None) for field in fields(Job)}
    return create_model("Job", **declared).model_fields
