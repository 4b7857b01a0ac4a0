"""Tell a derivation as a textbook does: in paragraphs that cite equations by their numbers."""
