"""A section's tables and plots as one HTML page that needs no other file."""

from pierlib.charts.style import styled
from pierlib.readers.section_keys import SectionFile
from pierlib.reports.pages import render, svg
from pierlib.reports.section.figures import drawing, plots
from pierlib.reports.section.json_data import json_data
from pierlib.reports.section.tables import property_table, tables
from pierlib.section.analysis import SectionResults, TubeResults
from pierlib.sizing.section_working import input_properties, tube_working


def page(source: str, file: SectionFile, results: SectionResults | TubeResults) -> str:
    """Return the HTML sheet of a section: its data, assumptions, resistances and plots, in the file's units.

    `source` is the name of the section's file. A filled tube's sheet also shows the working.
    """
    data, units = json_data(results), file.units
    with styled():
        sketch = svg(drawing(results.given, units), "The section")
        figures = {title: svg(figure, title) for title, figure in plots(data, units).items()}
    *result_tables, properties = tables(data, units)
    return render(
        "section.html",
        source=source,
        file=file,
        notes=results.notes,
        data=properties.text() + property_table(input_properties(results.given), units).text(),
        sketch=sketch,
        tables=result_tables,
        working=tube_working(results.given.tube) if isinstance(results, TubeResults) else [],
        figures=figures,
    )
