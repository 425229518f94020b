"""The manual's page docs/inputs.md, which lists every column and key. Only the text between tables is typed here."""

from collections.abc import Iterable, Iterator

from pierlib.bridge.deck import DECK_COLUMNS
from pierlib.bridge.model import VIADUCT_TOPICS, Viaduct
from pierlib.bridge.support import ABUTMENT_COLUMNS, COMPUTED_COLUMNS
from pierlib.input_text import REQUIRED, InputText, Topic
from pierlib.materials.material import Material
from pierlib.pier.columns.transverse import CombinationColumns
from pierlib.pier.model import NESTED_TOPICS, TOPICS, Pier
from pierlib.readers.section_keys import ConcreteKeys, ReinforcementKeys, SectionFile, ShapeKeys, SteelKeys
from pierlib.readers.words.fields import text_with_unit
from pierlib.reports.reference.schemas import OtherViaductParts, job_keys
from pierlib.study.cluster import Cluster, Tls
from pierlib.study.model import Charts, Grid, Study, Tables
from pierlib.study.settings import Assumptions, StudyMaterial

_OPENING = """\
# Inputs

<!-- Do not edit this page. `make reference` writes it from the Description on each input's field. -->

This page lists every column and key. [Files](files.md) tells how they may be typed and in which other units, and
[how an editor checks them](files.md#help-in-an-editor). `help(pierlib.Pier)` and `help(pierlib.Viaduct)` list them too.
A blank takes the default. Where the default is blank too, the input is needed only if its meaning says so.
The limits are there to catch a wrong unit or a slip: a value within them need not be a sensible one."""


def _listed(keys: Iterable[str]) -> str:
    """Return keys as a list in Markdown, each in backticks."""
    return ", ".join(f"`{key}`" for key in keys)


# The sentence under a topic's title, where it has one: mostly a link to the page that explains the method.
_UNDER_TITLE = {
    "Height and axial loads": "See [the actions on a pier](method.md#actions-on-a-real-pier).",
    "The deck's movement": (
        "A file may give `chainage_m` with `fixed_point_m` in place of the distance, and `temperature_range_C` with\n"
        "`expansion_per_C` in place of the thermal strain: see [Files](files.md)."
    ),
    "Materials": (
        "See [the stress-strain laws](method.md#materials-and-sections), and [tables of your "
        "own](studies.md#materials).\n"
        "With the 2023 `edition`, a property that is not given follows that edition's formulas."
    ),
    "Reinforcement": "See [Bars, shear and quantities](detailing.md).",
    "Bearings": "See [sliding bearings](checks.md#bearings) and [pads](service.md#elastomeric-bearings).",
    "Wind and other loads": "The plain columns give one [combination](combinations.md).",
    "Foundation": "See [the foundation](service.md#the-foundation).",
    "Creep and shrinkage": "[The method](method.md#actions-on-a-real-pier) tells how they are computed.",
    "Safety factors": "See [Checks](checks.md#factors). The factors on strengths are under [Materials](#materials).",
    "Serviceability": "See [the checks at the SLS](service.md#in-service).",
    "Simplified methods": "See [Simplified methods](transverse.md).",
    "An item of `combinations`": (
        f"It also takes these [loads of a pier](#wind-and-other-loads): {_listed(CombinationColumns.model_fields)}."
    ),
    "An item of `dead_loads` or `live_loads`": "See [listed loads](transverse.md#listed-loads-raised-to-collapse).",
    "A polygon's `section`": "See [a polygonal pier](sections.md#a-polygonal-pier).",
    "An item of `supports`": (
        "A pier also takes [a pier's columns](#a-pier), with two exceptions.\n\n"
        f"- These belong to the deck: {_listed(('eps_temperature', *DECK_COLUMNS))}.\n"
        f"- pierlib finds these: {_listed(COMPUTED_COLUMNS)}.\n\n"
        f"An abutment takes only these: {_listed(ABUTMENT_COLUMNS)}."
    ),
    "The `job`": "These details head the calculation sheet. A table of piers [may have them too](files.md).",
    "An item of `materials`": (
        "It also takes every key of [a pier's materials](#materials). Those that are listed again have another default."
    ),
    "The `cluster`": "See [Clusters](clusters.md).",
}


def _table_row(text: InputText) -> str:
    """Return one input as a row of a Markdown table."""
    default = f"**{REQUIRED}**" if text.default == REQUIRED else text.default
    cells = (f"`{text.key}`", f"*{text.full_label}.* {text.explanation}", text.unit, default, text.allowed)
    return f"| {' | '.join(cells)} |"


def _table(topic: Topic) -> str:
    """Return a topic's inputs as a Markdown table."""
    rows = (_table_row(text_with_unit(name, field)) for name, field in topic.fields.items())
    return "\n".join(["| key | meaning | unit | default | allowed |", "|---|---|---|---|---|", *rows])


def _pier_topics() -> Iterator[Topic]:
    """Yield a pier's topics. A combination lists only its own keys, as the others are among a pier's columns."""
    yield from TOPICS
    for title, fields in NESTED_TOPICS:
        if set(fields) > set(CombinationColumns.model_fields):
            fields = {name: field for name, field in fields.items() if name not in CombinationColumns.model_fields}
        yield Topic(title, fields)


def _study_material_topic() -> Topic:
    """Return the keys in which a study's material differs from a pier's: its shape, and those with another default."""
    differing = [
        name for name, field in Material.model_fields.items() if field.default != Pier.model_fields[name].default
    ]
    return Topic("An item of `materials`", {name: StudyMaterial.model_fields[name] for name in ("shape", *differing)})


def _chapters() -> Iterator[tuple[str, str, list[Topic]]]:
    """Yield the title, the opening words and the topics of each chapter. There is a chapter for each kind of file."""
    yield (
        "A pier",
        "These are the columns of [a table of piers](piers.md), and the keywords of `Pier(...)`.\n"
        "**Depth lies along the deck.** Loads act at the top, and leave out the pier's own weight.",
        list(_pier_topics()),
    )
    yield (
        "A viaduct",
        "These are the keys of [a viaduct's file](viaduct.md#the-file). `Viaduct(...)` takes all its parts but `job`.",
        [
            Topic("The parts of a viaduct", Viaduct.model_fields | OtherViaductParts.model_fields),
            *VIADUCT_TOPICS,
            Topic("The `job`", job_keys()),
        ],
    )
    yield (
        "A section",
        "These are the keys of [a section file](sections.md). Its [`bars`](#an-item-of-bars), "
        "[`tendons`](#an-item-of-tendons) and\n"
        "[`prestressing_steel`](#the-prestressing_steel) have the same keys as a pier's.",
        [
            Topic("The parts of a section", SectionFile.model_fields),
            Topic("The `shape`", ShapeKeys.model_fields),
            Topic("The `reinforcement`", ReinforcementKeys.model_fields),
            Topic("The `concrete`", ConcreteKeys.model_fields),
            Topic("The `steel`", SteelKeys.model_fields),
        ],
    )
    yield (
        "A study",
        "These are the keys of [a study](studies.md). [The method](method.md#parameters) defines the symbols.",
        [
            Topic("The parts of a study", Study.model_fields),
            _study_material_topic(),
            Topic("The `assumptions`", Assumptions.model_fields),
            Topic("The `grid`", Grid.model_fields),
            Topic("The `tables`", Tables.model_fields),
            Topic("The `charts`", Charts.model_fields),
            Topic("The `cluster`", Cluster.model_fields),
            Topic("The cluster's `tls`", Tls.model_fields),
        ],
    )


def _link(title: str) -> str:
    """Return a Markdown link to the heading with this title on the same page."""
    anchor = "".join(letter for letter in title.lower().replace(" ", "-") if letter.isalnum() or letter in "-_")
    return f"[{title}](#{anchor})"


def reference_page() -> str:
    """Return the whole page as Markdown: the contents, and then a table for each topic."""
    contents, paragraphs = [], []
    for title, opening, topics in _chapters():
        contents.append(f"- **{_link(title)}**: {', '.join(_link(topic.title) for topic in topics)}")
        paragraphs += [f"## {title}", opening]
        for topic in topics:
            paragraphs += [f"### {topic.title}", _UNDER_TITLE.get(topic.title, ""), _table(topic)]
    return "\n\n".join([_OPENING, "\n".join(contents), *filter(None, paragraphs)]) + "\n"
