# These rules only name groups of results.


rule sweep:
    """Each material's section tables and design curves."""
    localrule: True
    input:
        expand([SECTIONS, CURVES], material=RUN.materials),


rule safety_map:
    """Each material's safety map."""
    localrule: True
    input:
        expand(ANY_SAFETY, material=RUN.materials),


# A folder is a target too, as a rule's name. As a `directory` output, Snakemake would delete whatever else lay in it.
for name in () if RUN.is_module else RUN.materials:
    for folder, files in {"charts": RUN.chart_files(name), "tables": expand(TABLES, material=name)}.items():

        rule:
            name:
                RUN.path(f"{name}/{folder}")
            localrule: True
            input:
                files,
