"""Name the files of a folder or a zip that were not checked."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from emsym.checker.reports.text import printable
from emsym.documents.folders import Kind, PassedOver

#: A repository may hold thousands of files of code and data.
_MOST_OTHERS = 50


def omissions(files: Sequence[PassedOver], *, every: bool = False) -> list[str]:
    """A line for each reason. Files that may hold work come first, and are always all named."""
    groups: dict[tuple[bool, str], list[str]] = defaultdict(list)
    for file in files:
        reason = file.reason.removeprefix(f"{file.path}: ").replace(str(file.path), "it")
        groups[file.kind is Kind.SUPPORT, reason].append(str(file.path))
    lines = []
    for (is_other, reason), names in sorted(groups.items()):
        if is_other and not every and len(names) > _MOST_OTHERS:
            rest = f"and {len(names) - _MOST_OTHERS} more, which check --verbose names"
            names = [*names[:_MOST_OTHERS], rest]
        lines.append(printable(f"Passed over {', '.join(names)}: {reason}"))
    return lines
