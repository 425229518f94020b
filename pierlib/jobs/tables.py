"""The section tables (Appendix A) as CSV and XLSX."""

from itertools import product
from pathlib import Path

import xarray as xr

from pierlib.jobs.printed import printed_sections
from pierlib.reports.export import Sheet, write_table, write_workbook
from pierlib.status import NAMES
from pierlib.study.model import Study

_AXES, _VALUES = ("PN", "Pw", "Pt", "Pb"), ("chi_y_c", "e_y_c", "chi_u_c", "e_u_c")
_FORMATS = {"chi_y_c": "0.000000", "e_y_c": "0.0000", "chi_u_c": "0.000000", "e_u_c": "0.0000"}


def write_tables(folder: Path, study: Study, name: str, sections: xr.Dataset) -> None:
    """Write the section tables of the material `name` into `folder`, as sections.csv and sections.xlsx.

    Both have one row for each grid point. The workbook also has a sheet for each Pt and Pb, laid out as in the atlas.
    """
    sections = printed_sections(study, name, sections)
    cells = sections.to_dataframe(["Pt", "Pb", "PN", "Pw"]).reset_index()
    cells["status"] = cells["status"].map(NAMES)
    header = [*_AXES, *_VALUES, "status"]
    rows = cells[header].values.tolist()
    notes = [f"{name}, {sections.attrs['shape']}: pierlib {sections.pierlib_version}", sections.description]
    notes += ["; ".join(f"{key}: {sections[key].long_name}" for key in _VALUES)]
    sheets = [Sheet("sections", header, rows, formats=[_FORMATS.get(key) for key in header])]
    for Pt, Pb in product(sections.Pt.values.tolist(), sections.Pb.values.tolist()):
        table, Pw_headings = sections.sel(Pt=Pt, Pb=Pb), [f"Pw {Pw:g}" for Pw in sections.Pw.values]
        grid = [[key, PN, *row] for key in _VALUES for PN, row in zip(table.PN.values, table[key].values, strict=True)]
        formats = [None, None, *["0.000000"] * len(Pw_headings)]
        sheets.append(Sheet(f"Pt {Pt:g}, Pb {Pb:g}", ["quantity", "PN", *Pw_headings], grid, notes, formats))
    write_table(folder / "sections.csv", header, rows)
    write_workbook(folder / "sections.xlsx", sheets)
