"""Cross-sections: shapes and bars, the compiled kernel, moment-curvature, and resistance by EN 1992 and AASHTO."""
