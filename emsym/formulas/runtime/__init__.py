"""What runs a generated function. Nothing here imports SymPy, and nothing here is public."""
