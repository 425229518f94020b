import pytest

from tests.readers.saving import Page, write_csv, write_xlsx


@pytest.fixture
def as_csv(tmp_path):
    return lambda rows, **options: write_csv(tmp_path / "piers.csv", rows, **options)


@pytest.fixture
def as_xlsx(tmp_path):
    """Return a function that saves pages, or the rows of one page, as a workbook."""
    return lambda *pages: write_xlsx(tmp_path / "piers.xlsx", *(p if isinstance(p, Page) else Page(p) for p in pages))
