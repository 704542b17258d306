tables:
  - { class: File, path: ../data-samples/eqtl/chr1.parquet }
  - { class: File, path: ../data-samples/eqtl/chr2.parquet }
