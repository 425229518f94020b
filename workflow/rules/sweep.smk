# These rules compute the stores, on the study's Dask cluster. `update` keeps the old store in place while a job runs:
# the job reuses its cells, and swaps the new one in only when it is complete.
# `verify_before_use` names no file. It has a damaged or outdated store made again, which Snakemake would not notice.


rule sections:
    """Section tables: yield and failure, for each load and reinforcement."""
    input:
        RUN.verify_before_use("sections"),
    output:
        update(directory(SECTIONS)),
    log:
        RUN.log("{material}-sections"),
    conda:
        RUN.conda
    threads: RUN.cluster_threads
    resources:
        mem_mb=lambda wildcards, threads: 1000 + 500 * threads,
    params:
        **RUN.params("sections"),
    shell:
        "{params.python:q} sections {wildcards.material:q} --cores {threads} --log {log:q}"


rule curves:
    """Design curves in closed form, from the section tables."""
    input:
        SECTIONS,
        RUN.verify_before_use("curves"),
    output:
        update(directory(CURVES)),
    log:
        RUN.log("{material}-curves"),
    priority: 1  # before the tables, which would leave the workers idle
    conda:
        RUN.conda
    threads: RUN.cluster_threads
    resources:
        mem_mb=lambda wildcards, threads: 1000 + 500 * threads,
    params:
        **RUN.params("curves"),
    shell:
        "{params.python:q} curves {wildcards.material:q} --cores {threads} --log {log:q}"


if RUN.study.safety_map:

    rule safety:
        """The safety map: design curves by the general method, at the charts' points."""
        input:
            RUN.verify_before_use("safety"),
        output:
            update(directory(SAFETY)),
        log:
            RUN.log("{material}-safety"),
        conda:
            RUN.conda
        threads: RUN.cluster_threads
        resources:
            mem_mb=lambda wildcards, threads: 1000 + 500 * threads,
        params:
            **RUN.params("safety"),
        shell:
            "{params.python:q} safety {wildcards.material:q} --cores {threads} --log {log:q}"
