- id: emsym-check
  name: emsym check
  description: Check the formulas in LaTeX, Markdown, reStructuredText and notebook files.
  entry: emsym check
  language: python
  files: \.(tex|md|qmd|rst|ipynb)$
  require_serial: true
