"""`python -m emsym.codegen` regenerates `emsym.formulas`."""

from emsym.codegen.generator import write

if __name__ == "__main__":
    write()
