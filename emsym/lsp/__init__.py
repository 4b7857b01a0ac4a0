"""The language server behind `emsym lsp`."""
