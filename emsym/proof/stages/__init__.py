"""The working of a move that does much at once, in stages that a reader can follow.

A move only notes what it did. The stages are computed and checked when they are first asked for.
"""
