// Untested: this has never been run with Nextflow.
// From the repository's root: nextflow run configs/adjust.nf -work-dir artifacts/work

params.input = 'data-samples/eqtl/*.parquet'
params.outdir = 'artifacts/nextflow'

process ADJUST {
    container 'genomeadjust:1.2.0'
    // The task's folder belongs to whoever runs Nextflow, and the image's own user could not write there.
    // Apptainer runs as that user by itself.
    containerOptions { [docker: '--user $(id -u):$(id -g)', podman: '--userns keep-id --user $(id -u):$(id -g)'][workflow.containerEngine] ?: '' }
    cpus 2
    memory 2.GB
    publishDir params.outdir, mode: 'copy'

    input:
    path tables, stageAs: 'tables/*'

    output:
    path 'adjusted'
    path 'summary.json'

    // --strict fails the task on a warning. Let one pass that you have looked into with --accept NAME.
    script:
    """
    genomeadjust adjust tables --output adjusted/ --method holm,bh --summary summary.json --strict \\
        --threads ${task.cpus} --memory ${task.memory.toMega()}M --temp-dir .
    """
}

workflow {
    // All files are one family, so one task takes them all.
    ADJUST(channel.fromPath(params.input, checkIfExists: true).collect())
}
