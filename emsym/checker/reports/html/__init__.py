"""Set a document as HTML. Whatever its author wrote stays text: no link, picture or script."""
