"""Write the generated files again, in the clone that is the working folder. `make reference` runs this."""

import json
from pathlib import Path

from pierlib.reports.reference import schemas
from pierlib.reports.reference.page import reference_page


def generated_files() -> dict[str, str]:
    """Return the text of each file that is generated from the inputs' descriptions, by its path in the repository."""
    by_kind = {
        "study": schemas.study_schema(),
        "viaduct": schemas.viaduct_schema(),
        "section": schemas.section_schema(),
    }
    files = {"docs/inputs.md": reference_page()}
    for kind, schema in by_kind.items():
        files[f"workflow/{kind}.schema.json"] = json.dumps(schema, indent=1, ensure_ascii=False) + "\n"
    return files


if __name__ == "__main__":
    for path, text in generated_files().items():
        Path(path).write_text(text, encoding="utf-8", newline="\n")
