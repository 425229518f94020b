# These rules read the stores, and compute nothing.


rule tables:
    """The section tables (Appendix A), as CSV and XLSX."""
    input:
        SECTIONS,
    output:
        [report(file, category="Section tables", subcategory="{material}") for file in TABLES],
    log:
        RUN.log("{material}-tables"),
    conda:
        RUN.conda
    resources:
        mem_mb=1000,
    params:
        **RUN.params("tables"),
    shell:
        "{params.python:q} tables {wildcards.material:q} --log {log:q}"


# A rule lists its files, and their names differ by shape: so there is a rule for each shape that the study has.
for shape, charts in RUN.charts_by_shape().items():

    rule:
        """The design charts (Appendix B), as PNG and PDF, drawn on the study's Dask cluster."""
        name:
            "charts" if shape == RUN.study.materials[RUN.materials[0]].shape else f"charts_{shape}"
        input:
            CURVES,
            ANY_SAFETY,
        output:
            png=[
                report(
                    RUN.path("{material}/charts/" f"{chart.file('png')}"),
                    caption="../report/chart.rst",
                    category="Design charts",
                    subcategory="{material}",
                    labels={axis: f"{value:g}" for axis, value in chart.at.items()},
                )
                for chart in charts
            ],
            pdf=[RUN.path("{material}/charts/" f"{chart.file('pdf')}") for chart in charts],
        log:
            RUN.log("{material}-charts"),
        wildcard_constraints:
            material=RUN.material_pattern(shape),
        conda:
            RUN.conda
        threads: RUN.cluster_threads
        resources:
            mem_mb=lambda wildcards, threads: 1000 + 500 * threads,
        params:
            **RUN.params("charts"),
        shell:
            "{params.python:q} charts {wildcards.material:q} --cores {threads} --log {log:q}"


rule atlas:
    """The atlas to print, and the closed form's errors as a table."""
    input:
        SECTIONS,
        CURVES,
        ANY_SAFETY,
        lambda wildcards: RUN.chart_files(wildcards.material, ("pdf",)),
    output:
        report(ATLAS, category="Atlas", subcategory="{material}"),
        ANY_ERRORS,
    log:
        RUN.log("{material}-atlas"),
    conda:
        RUN.conda
    resources:
        mem_mb=1000,
    params:
        **RUN.params("atlas"),
    shell:
        "{params.python:q} atlas {wildcards.material:q} --log {log:q}"


if ANY_COMPARISON:

    rule comparison:
        """The chart that compares the sliding limit Pw* of the study's materials."""
        input:
            expand(CURVES, material=RUN.materials),
        output:
            [report(file, category="Comparison") for file in COMPARISON],
        log:
            RUN.log("comparison"),
        conda:
            RUN.conda
        resources:
            mem_mb=1000,
        params:
            **RUN.params("comparison"),
        shell:
            "{params.python:q} comparison --log {log:q}"


rule index:
    """The page for exploring the results. It links to the atlas, but does not wait for it."""
    input:
        expand([CURVES, *ANY_SAFETY, *TABLES], material=RUN.materials),
        [RUN.chart_files(name, ("pdf",)) for name in RUN.materials],
        ANY_COMPARISON,
    output:
        INDEX,
    log:
        RUN.log("index"),
    conda:
        RUN.conda
    resources:
        mem_mb=1000,
    params:
        **RUN.params("index"),
    shell:
        "{params.python:q} index --log {log:q}"
