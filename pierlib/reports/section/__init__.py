"""The reports on a section: a page of tables and plots, or the tables for a spreadsheet.

They only lay out and draw the results of `section.analysis`.
"""

from pathlib import Path

from pierlib.atomic import write_file
from pierlib.readers.section_keys import SectionFile
from pierlib.reports.export import Sheet, write_table, write_workbook
from pierlib.reports.section.json_data import json_data
from pierlib.reports.section.tables import curve_tables, tables
from pierlib.section.analysis import SectionResults, TubeResults


def write_report(path: Path, source: str, file: SectionFile, results: SectionResults | TubeResults) -> None:
    """Write a section's report in the format that the ending of `path` asks for, and in the file's units.

    A .csv file holds only the resistances, an .xlsx file holds every table, and any other is the HTML sheet.
    `source` is the name of the section's file, for the sheet's heading.
    """
    data, units = json_data(results), file.units
    if path.suffix.lower() == ".csv":
        resistances = tables(data, units)[0]
        write_table(path, resistances.header, resistances.rows)
    elif path.suffix.lower() == ".xlsx":
        all_tables = (*tables(data, units), *curve_tables(data, units))
        write_workbook(path, [Sheet(table.title, table.header, table.rows) for table in all_tables])
    else:
        from pierlib.reports.section.page import page  # here, so that only a page loads matplotlib

        write_file(path, page(source, file, results))
