"""Results to LaTeX, HTML, Markdown and PDF."""
