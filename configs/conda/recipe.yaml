# configs/release fills in the words between @ signs, and packs this folder for Bioconda.
context:
  version: "@VERSION@"

recipe:
  name: genomeadjust
  version: ${{ version }}

source:
  url: "@SOURCE_URL@"
  sha256: "@SOURCE_SHA256@"

build:
  number: 0
  skip: not linux

outputs:
  - package:
      name: genomeadjust
    build:
      script: build-program.sh
    requirements:
      build:
        - ${{ compiler('c') }}
        - ${{ stdlib('c') }}
        - dotnet-sdk 10.*
        - python
      host:
        - libdeflate
        - liblzma-devel
        # .NET opens libssl.so.3 once a job needs TLS.
        - openssl 3.*
      # Every 1.x has the same interface. Its usual pin to one of them would keep R and htslib out of the environment.
      ignore_run_exports:
        from_package: [libdeflate]
      run:
        - libdeflate >=1.14,<2
      # A program that is written against a release keeps working with every later one.
      run_exports:
        - ${{ pin_subpackage('genomeadjust', upper_bound='x') }}
    tests:
      - script:
          - genomeadjust --version | grep -Fx ${{ version }}
          - printf 'p\n0.125\n0.5\n' | genomeadjust adjust - -o - -m holm | grep -w 0.25
      - package_contents:
          include: [genomeadjust.h]
          lib: [genomeadjust]
    about:
      summary: Exact, fast adjustment of p-values for multiple testing, in tables of any size
      license_file: [LICENSE, THIRD-PARTY-NOTICES.txt, Apache-2.0]

  - package:
      name: python-genomeadjust
    build:
      noarch: python
      script: python -m pip install ./src/python --no-deps --no-build-isolation --config-settings native=outside
    requirements:
      host:
        - python
        - pip
      run:
        - python >=3.8
        - numpy >=1.17
        - genomeadjust ==${{ version }}
      run_exports:
        - ${{ pin_subpackage('python-genomeadjust', upper_bound='x') }}
    tests:
      - python:
          imports: [genomeadjust]
      - script:
          - python -c "import genomeadjust as g; assert list(g.adjust([0.125, 0.5], 'holm')) == [0.25, 0.5]"
    about:
      summary: Exact, fast adjustment of p-values for multiple testing, for NumPy, pandas, Polars and pyarrow

  - package:
      name: r-genomeadjust
    build:
      script: build-r.sh
      dynamic_linking:
        rpaths: [lib/R/lib/, lib/]
    requirements:
      build:
        - ${{ compiler('c') }}
        - ${{ stdlib('c') }}
        - make
      host:
        - r-base
        - ${{ pin_subpackage('genomeadjust', exact=True) }}
      run:
        - r-base
        - ${{ pin_subpackage('genomeadjust', exact=True) }}
      run_exports:
        - ${{ pin_subpackage('r-genomeadjust', upper_bound='x') }}
    tests:
      - script:
          - Rscript -e "stopifnot(genomeadjust::p_adjust(c(0.125, 0.5), 'holm') == c(0.25, 0.5))"
    about:
      summary: Exact, fast adjustment of p-values for multiple testing, for R's vectors and data frames

about:
  homepage: "@HOMEPAGE@"
  license: MIT
  license_family: MIT
  license_file: LICENSE
