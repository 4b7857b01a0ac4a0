"""A formula as statements: chains of sides and relations."""

from emsym.latex.statements.splitting import Statement, span_of, statements

__all__ = ["Statement", "span_of", "statements"]
