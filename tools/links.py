"""A notebook that is handed on takes its pictures along, and loses the links that would break."""

import base64
import copy
import mimetypes
import os
import re
from collections.abc import Collection
from urllib.parse import quote, unquote

from bs4 import BeautifulSoup
from nbformat import NotebookNode

from .markdown import as_html
from .notebooks import ROOT, SHIPPED

_MARK = "the-marked-link"
_MARKED_LINK = re.compile(
    rf"""\[(?P<words>(?:[^\[\]]|\[[^\[\]]*\])*)\]\(\s*<?{_MARK}>?\s*(?:".*?"|'.*?')?\s*\)"""
)
_NEXT = re.compile(rf"(?:^| )Next: .*{_MARK}.*", re.MULTILINE)


def local_file(link: str) -> str:
    """The file that a link leads to. It is empty for a web address or a place on the same page."""
    if re.match(r"[A-Za-z][\w+.-]*:|//", link):
        return ""
    return unquote(re.split("[#?]", link)[0]).removeprefix("./")


def data_link(content: bytes, kind: str) -> str:
    """A link that holds its `content`, which is of this media type."""
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def embedded(link: str) -> str:
    """A link that holds the picture at `link`. It is empty if that is no picture on this disk."""
    file = ROOT / "notebooks" / local_file(link)
    kind = mimetypes.guess_type(file)[0] or ""
    is_picture = kind.startswith("image/") and os.path.isfile(file)
    return data_link(file.read_bytes(), kind) if is_picture else ""


def self_contained(notebook: NotebookNode, reachable: Collection[str]) -> NotebookNode:
    """A copy that holds its pictures, and links to no file but the `reachable` ones."""
    contained = copy.deepcopy(notebook)
    for cell in contained.cells:
        if cell.cell_type == "markdown":
            for link in _links(cell.source):
                if local_file(link) not in reachable:
                    cell.source = _without(link, cell.source)
    contained.cells = [cell for cell in contained.cells if cell.source.strip()]
    return contained


def _links(source: str) -> dict[str, str]:
    """The links to local files that the Markdown parser finds, each with its tag: a or img."""
    found = BeautifulSoup(as_html(source), "html.parser").select("a[href], img[src]")
    links = {str(tag.get("href") or tag.get("src", "")): tag.name for tag in found}
    return {link: tag for link, tag in links.items() if local_file(link)}


def _without(link: str, source: str) -> str:
    """The parser gives no positions. So mark each place with this text, and ask it again."""
    letters = [f"(?:{re.escape(letter)}|{re.escape(quote(letter))})" for letter in unquote(link)]
    spelling = rf"(?<![\w/+]){''.join(letters)}(?![\w/+])"
    for place in reversed(list(re.finditer(spelling, source))):
        marked = source[: place.start()] + _MARK + source[place.end() :]
        tag = _links(marked).get(_MARK)
        if tag == "img":
            source = marked.replace(_MARK, embedded(link) or place[0])
        elif tag == "a":
            return _without(link, _unlinked(marked, local_file(link)))
    return source


def _unlinked(marked: str, file: str) -> str:
    """Keep the words of the marked link. If it leads to one of our pages, say where that is."""
    where = ""
    if file in [path.name for path in SHIPPED.values()]:
        marked = _NEXT.sub("", marked)
        where = f" (`{file}` in the `basestock` project)"
    return _MARKED_LINK.sub(rf"\g<words>{where}", marked).replace(_MARK, "#")
