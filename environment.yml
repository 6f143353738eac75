# For conda: `conda env create`, `conda activate ps-course`, then `ps-course start`.
# pip brings the libraries, at the same pinned versions as `python run.py`.
name: ps-course
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .
