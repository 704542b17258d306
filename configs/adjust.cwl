# All tables are one family, so one step takes them all.
# From the repository's root: cwltool --no-container --outdir artifacts/cwl configs/adjust.cwl configs/adjust-job.yml
cwlVersion: v1.2
class: CommandLineTool
label: Adjust p-values for multiple testing

requirements:
  # Side by side, the tables keep their plain names in the output folder.
  InitialWorkDirRequirement:
    listing: $(inputs.tables)
hints:
  DockerRequirement:
    dockerImageId: genomeadjust:1.2.0
  ResourceRequirement:
    coresMin: 2
    ramMin: 2000

inputs:
  tables:
    type: File[]
    inputBinding: { position: 1 }
  method:
    doc: Methods, separated by commas
    type: string
    default: holm,bh
    inputBinding: { prefix: --method }
  p_column:
    doc: The column of p-values, where it is not to be detected
    type: string?
    inputBinding: { prefix: --p-column }
  accept:
    doc: The names of warnings that you have looked into, separated by commas. Any other fails the step.
    type: string?
    inputBinding: { prefix: --accept }

baseCommand: [genomeadjust, adjust]
arguments:
  - --output=adjusted/
  - --summary=summary.json
  - --strict
  - --threads=$(runtime.cores)
  - --memory=$(runtime.ram)M
  - --temp-dir=$(runtime.tmpdir)

outputs:
  adjusted:
    type: Directory
    outputBinding: { glob: adjusted }
  summary:
    type: File
    outputBinding: { glob: summary.json }
