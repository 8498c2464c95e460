# From a checkout: conda env create -f environment.yml && conda activate inkbench && inkbench lab
name: inkbench
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.15
  - pip
  - pip:
      - .
