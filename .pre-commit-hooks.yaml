- id: emsym-check
  name: emsym check
  description: Check the formulas in LaTeX, Markdown, reStructuredText and notebook files.
  entry: emsym check
  language: python
  files: (?i)\.(tex|ltx|md|markdown|qmd|rmd|myst|mmd|mdx|rst|ipynb)$
  require_serial: true
- id: emsym-check-office
  name: emsym check (Word and Typst)
  description: Check the formulas in Word and Typst files, with a pandoc of its own.
  entry: emsym check
  language: python
  additional_dependencies: [pypandoc_binary]
  files: (?i)\.(docx|typ)$
  require_serial: true
