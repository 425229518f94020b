"""JSON schemas of the YAML files, with which an editor completes keys, explains them and flags mistakes.

A model's own schema describes the values after reading. A file may hold more: a blank, a number with its unit, or a
key in another unit. These schemas allow for that. They do not know the translated keys and words that the readers take.
"""

import re
from typing import Annotated, Any

from pydantic import BaseModel, create_model
from pydantic.fields import FieldInfo
from pydantic.json_schema import GenerateJsonSchema

from pierlib.bridge.model import Viaduct
from pierlib.input_text import REQUIRED
from pierlib.inputs import Description, Inputs, as_list
from pierlib.readers.job import job_fields
from pierlib.readers.section_keys import SectionFile
from pierlib.readers.words.fields import text_with_unit
from pierlib.readers.words.units import IMPLIED, UNITS, split_name
from pierlib.section.polygon import corners_in_plan
from pierlib.study.model import Study

Schema = dict[str, Any]

_NUMBER_AS_TEXT = r"^\s*[-+−]?\s*[.,]?\d"  # such as 0.3 ‰, 1/200 or 12+345
_LIMITS = ("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum")
_AS_IN_A_KEY = str.maketrans({"²": "2", "/": "_", "·": "_"})


class OtherViaductParts(Inputs):
    """The parts of a viaduct's file that are no fields of `Viaduct`, because they are taken out while it is read."""

    piers: Annotated[
        Any,
        Description(
            "Every pier",
            "The columns that every pier among the `supports` has, unless it gives its own. Abutments do not take "
            "them.",
        ),
    ] = None
    job: Annotated[
        Any,
        Description(
            "Job", "The job's name alone, or its details. They head the calculation sheet, and change no result."
        ),
    ] = None


def job_keys() -> dict[str, FieldInfo]:
    """Return the job's details by the keys that a YAML file gives them. The reader knows `number` as `job_number`."""
    return {"job_number" if name == "number" else name: field for name, field in job_fields().items()}


def _or(schema: Schema, other: Schema) -> Schema:
    """Return a schema that allows what either of these allows."""
    choices = schema["anyOf"] if list(schema) == ["anyOf"] else [schema]
    return {"anyOf": choices if other in choices else [*choices, other]}


def _or_blank(schema: Schema) -> Schema:
    """Return a schema that allows a blank too. A plain type stays one schema, for which editors give clearer errors."""
    choices = [choice for choice in schema.get("anyOf", [schema]) if choice != {"type": "null"}]
    if len(choices) > 1 or "type" not in choices[0]:
        return _or(schema, {"type": "null"})
    [plain] = choices
    with_blank = plain | {"type": [*as_list(plain["type"]), "null"]}
    if "enum" in plain:
        with_blank["enum"] = [*plain["enum"], None]
    return with_blank


def _keys_in_other_units(key: str) -> list[str]:
    """Return a key's spellings in the other units that it may take, such as diameter_in for diameter_m."""
    stem, ending = split_name(key)
    if ending in IMPLIED:
        return []
    other_units = list(UNITS[ending])[1:]
    return [f"{stem}_{unit.replace('1/', 'per_').translate(_AS_IN_A_KEY)}" for unit in other_units]


def _without_limits(schema: Any) -> Any:
    """Return a copy of a schema without the limits on its numbers, which hold only in the key's own unit."""
    if isinstance(schema, list):
        return [_without_limits(item) for item in schema]
    if isinstance(schema, dict):
        return {keyword: _without_limits(value) for keyword, value in schema.items() if keyword not in _LIMITS}
    return schema


def _annotations(name: str, field: FieldInfo) -> Schema:
    """Return what an editor shows for a key: its label, its meaning with its unit and default, and a value to offer."""
    text = text_with_unit(name, field)
    sentences = [text.explanation, text.unit and f"Unit: {text.unit}.", text.allowed and f"Allowed: {text.allowed}."]
    if text.default and text.default != REQUIRED:
        sentences.append(f"Default: {text.default}.")
    annotations: Schema = {"title": text.label, "description": " ".join(filter(None, sentences))}
    details: Any = field.json_schema_extra or {}
    if isinstance(field.default, str | int | float) and "if_not_given" not in details:
        annotations["default"] = field.default
    return annotations


def _required(keys: list[str]) -> list[Schema]:
    """Return a rule for each of these keys, which demands the key in its own unit or in any other."""
    return [{"anyOf": [{"required": [spelling]} for spelling in (key, *_keys_in_other_units(key))]} for key in keys]


class _AsTyped(GenerateJsonSchema):
    """Pydantic's generator of JSON schemas, widened to the forms in which our readers take each kind of value."""

    def float_schema(self, schema: Any) -> Schema:
        """Allow a number, or a text that starts with a number. The limits are checked on a plain number only."""
        return super().float_schema(schema) | {"type": ["number", "string"], "pattern": _NUMBER_AS_TEXT}

    def int_schema(self, schema: Any) -> Schema:
        """Allow a whole number, or a text that starts with a number."""
        return super().int_schema(schema) | {"type": ["integer", "string"], "pattern": _NUMBER_AS_TEXT}

    def bool_schema(self, schema: Any) -> Schema:
        """Allow yes and no too, which an editor reads as text."""
        return {"type": ["boolean", "string"], "enum": [True, False, "yes", "no"]}

    def str_schema(self, schema: Any) -> Schema:
        """Allow a number where text is expected, as for a pier that is named 4."""
        return super().str_schema(schema) | {"type": ["string", "number"]}

    def function_before_schema(self, schema: Any) -> Schema:
        """Allow the further forms that our validators take: a lone value for a list, and corners with a level."""
        inner, validator = super().function_before_schema(schema), schema["function"]["function"]
        if validator is as_list:
            return _or(inner["items"], inner)
        if validator is corners_in_plan:
            coordinate = self.float_schema({"type": "float"})
            return inner | {"items": {"type": "array", "items": coordinate, "minItems": 2, "maxItems": 3}}
        return inner

    def model_schema(self, schema: Any) -> Schema:
        """Return the keys of one model as a file gives them: each described, in any unit, and blank if optional."""
        generated = super().model_schema(schema)
        properties, in_other_units = {}, {}
        for name, field in schema["cls"].model_fields.items():
            key, annotations = field.alias or name, _annotations(name, field)
            words = {"title", "description", "default", *(field.json_schema_extra or ())}
            value = {keyword: rule for keyword, rule in generated["properties"][key].items() if keyword not in words}
            if key.endswith("_table"):
                value = _or(value, {"type": "string"})  # the name of a file
            if not field.is_required():
                value = _or_blank(value)
            properties[key] = annotations | value
            if spellings := _keys_in_other_units(key):
                in_other_units[f"^({'|'.join(map(re.escape, spellings))})$"] = _without_limits(value)
        keys = {"type": "object", "properties": properties, "patternProperties": in_other_units}
        rules = {"allOf": _required(generated.get("required", []))}
        return {keyword: rule for keyword, rule in (keys | rules).items() if rule} | {"additionalProperties": False}


def _schema_of(model: type[BaseModel], title: str) -> Schema:
    """Return the schema of a file that holds one model."""
    comment = "Do not edit this file. `make reference` writes it from the Description on each input's field."
    return {"$comment": comment, "title": title} | model.model_json_schema(schema_generator=_AsTyped)


def study_schema() -> Schema:
    """Return the schema of a study's file. A material that is left blank has every default."""
    schema = _schema_of(Study, "A study of pierlib")
    materials = schema["properties"]["materials"]
    materials["additionalProperties"] = _or_blank(materials["additionalProperties"])
    return schema


def section_schema() -> Schema:
    """Return the schema of a section's file. Its concrete and its steel may each be given by a name alone."""
    schema = _schema_of(SectionFile, "A section for pierlib")
    for key in ("concrete", "steel"):
        value = schema["properties"][key]
        choices = value.pop("anyOf", None) or [{"$ref": value.pop("$ref")}]
        value["anyOf"] = [{"type": "string"}, *choices]
    return schema


def viaduct_schema() -> Schema:
    """Return the schema of a viaduct's file. Its `piers` has the keys of a support, but none of them is required."""
    schema = _schema_of(Viaduct, "A viaduct for pierlib")
    properties, support = schema["properties"], {"$ref": "#/$defs/Support"}
    properties["supports"]["items"] = {"allOf": [support, *schema["$defs"]["Support"].pop("allOf")]}
    every_pier = {"allOf": [support], "properties": {"name": False, "kind": False}}
    details: dict[str, Any] = {key: (field.annotation, field) for key, field in job_keys().items()}
    job_model = create_model("Job", __base__=Inputs, **details)
    job = job_model.model_json_schema(schema_generator=_AsTyped)
    for key, value in (("piers", every_pier), ("job", _or({"type": "string"}, job))):
        properties[key] = _annotations(key, OtherViaductParts.model_fields[key]) | _or(value, {"type": "null"})
    properties |= job["properties"]  # the job's details may also stand at the top of the file
    return schema
