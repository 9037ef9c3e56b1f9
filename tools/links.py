"""A notebook that is handed on takes its pictures along, and loses the links that would break."""

import base64
import copy
import mimetypes
import re
from collections.abc import Collection
from urllib.parse import unquote, urlsplit

from nbformat import NotebookNode

from .notebooks import ROOT

_CODE = r"```.*?```|`[^`\n]+`"  # which may quote a picture or a link, and stays as it is
_LINK = re.compile(rf"{_CODE}|(?<![!\w\])])\[(?P<words>[^\[\]]+)\]\((?P<to>[^()\s]+)\)", re.DOTALL)
_NEXT = re.compile(r"(?:^| )Next: .*?\]\(([^()\s]+)\).*", re.MULTILINE)
# What comes before a picture's file in Markdown, in a reference and in HTML; and then that file.
_PICTURE = re.compile(
    rf"""{_CODE}|(?P<start>!\[[^\]]*\]\(|^\[[^\]]+\]: *|<img\s[^>]*?src=["']?)"""
    r"""(?P<file><[^>]+>|(?<=["'])[^"']+|[^()\s>]+)""",
    re.DOTALL | re.MULTILINE,
)


def local_file(link: str) -> str:
    """The file that a link leads to. It is empty for a web address or a place on the same page."""
    parts = urlsplit(link)
    return "" if parts.scheme or parts.netloc else unquote(parts.path).removeprefix("./")


def data_link(content: bytes, kind: str) -> str:
    """A link that holds its `content`, which is of this media type."""
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def embedded(link: str) -> str:
    """A link that holds the picture at `link`. It is empty if that is no picture on this disk."""
    file = ROOT / "notebooks" / local_file(link)
    kind = mimetypes.guess_type(file)[0] or ""
    is_picture = kind.startswith("image/") and file.is_file()
    return data_link(file.read_bytes(), kind) if is_picture else ""


def links_to(notebook: NotebookNode, file: str) -> bool:
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    return any(local_file(link["to"] or "") == file for link in _LINK.finditer(prose))


def self_contained(notebook: NotebookNode, reachable: Collection[str]) -> NotebookNode:
    """A copy that holds its pictures, and links to no file but the `reachable` ones."""

    def is_dead(link: str | None) -> bool:
        file = local_file(link or "")
        return bool(file) and file not in reachable

    def with_picture(match: re.Match[str]) -> str:
        picture = match["file"] and embedded(match["file"].strip("<>"))
        return match["start"] + picture if picture else match[0]

    contained = copy.deepcopy(notebook)
    for cell in contained.cells:
        if cell.cell_type == "markdown":
            text = _NEXT.sub(lambda line: "" if is_dead(line[1]) else line[0], cell.source)
            text = _LINK.sub(lambda link: link["words"] if is_dead(link["to"]) else link[0], text)
            cell.source = _PICTURE.sub(with_picture, text)
    contained.cells = [cell for cell in contained.cells if cell.source.strip()]
    return contained
