"""Section tables, design curves, charts and an atlas for each material of a study.

snakemake -c 2                                the study in config/config.yaml, into results/
snakemake -c 2 --configfile study.yaml        another study
snakemake -c 2 results/C30-B500/curves.zarr   one result, and only what it needs
"""

from snakemake.utils import min_version

from pierlib.jobs.workflow import Run

min_version("9.14")

RUN = Run(workflow, config)  # validates the study before any job

SECTIONS = RUN.path("{material}/sections.zarr")
CURVES = RUN.path("{material}/curves.zarr")
SAFETY = RUN.path("{material}/safety.zarr")
TABLES = [RUN.path("{material}/tables/sections.csv"), RUN.path("{material}/tables/sections.xlsx")]
ATLAS = RUN.path("{material}/atlas.pdf")
ERRORS = RUN.path("{material}/errors.csv")
COMPARISON = [RUN.path("comparison.png"), RUN.path("comparison.pdf")]
INDEX = RUN.path("index.html")

# The results that only some studies have. Each list is empty in the others.
ANY_SAFETY = [SAFETY] if RUN.study.safety_map else []
ANY_ERRORS = [ERRORS] if RUN.study.safety_map else []
ANY_COMPARISON = COMPARISON if len(RUN.materials) > 1 else []


report: "workflow/report/workflow.rst"


wildcard_constraints:
    material=RUN.material_pattern(),


rule all:
    """Every result is named here, since Snakemake would not make a lost intermediate result again."""
    localrule: True
    input:
        expand([SECTIONS, CURVES, *ANY_SAFETY, *TABLES, ATLAS, *ANY_ERRORS], material=RUN.materials),
        [RUN.chart_files(name) for name in RUN.materials],
        ANY_COMPARISON,
        INDEX,


include: "workflow/rules/sweep.smk"
include: "workflow/rules/publish.smk"
include: "workflow/rules/targets.smk"
