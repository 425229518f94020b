"""The files that pierlib writes for people: calculation sheets, tables of results and HTML pages."""
