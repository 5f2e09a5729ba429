"""Finding the user's files, decoding their text, and checking XML before it is parsed in earnest."""

import codecs
import glob
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from lxml import etree

from .. import limits
from ..errors import LgSourceError
from .atomic import FileName

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_HEAD_BYTES = 16384


def is_paths(value: Any) -> bool:
    """Whether a value names files: one name, or a list of them."""
    if isinstance(value, list | tuple):
        return bool(value) and all(isinstance(item, str | os.PathLike) for item in value)
    return isinstance(value, str | os.PathLike)


def find_files(names: FileName | Iterable[FileName]) -> list[Path]:
    """The files behind names, folders and patterns, each once. Hidden ones in folders are skipped."""
    found: dict[Path, Path] = {}
    for name in [names] if isinstance(names, str | os.PathLike) else names:
        path = Path(name).expanduser()
        matches = (
            [path] if path.exists() else sorted(map(Path, glob.glob(str(path), recursive=True)))
        )
        if not matches:
            raise LgSourceError(f"There is no file or folder {name}.")
        for match in matches:
            for file in _walk(match) if match.is_dir() else [match]:
                if file.is_file():
                    found.setdefault(file.resolve(), file)
    return list(found.values())


def _walk(folder: Path) -> list[Path]:
    files = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        files += [Path(parent, name) for name in names if not name.startswith(".")]
    return sorted(files)


def literal(path: Path) -> str:
    """A name that ObsPy's readers will not take for a pattern."""
    return glob.escape(str(path))


def _read(path: FileName, size: int) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(size)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise LgSourceError(f"Cannot read {os.fspath(path)!r}: {reason}.") from error


def _decode(raw: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if raw.startswith(mark):
            return raw.decode(encoding, errors="replace")
    if len(raw) > 3 and raw[0] and not raw[1] and not raw[3]:
        return raw.decode("utf-16-le", errors="replace")
    if len(raw) > 3 and raw[1] and not raw[0] and not raw[2]:
        return raw.decode("utf-16-be", errors="replace")
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")  # numbers and dates are the same in any page


def read_text(path: FileName) -> str:
    """A text file as Windows, a spreadsheet or Unix saved it, with plain line ends."""
    if Path(path).is_file():
        limits.check_limit(
            Path(path).stat().st_size, limits.MAX_TEXT_BYTES, "bytes", f"Split {path}."
        )
    text = _decode(_read(path, -1)).lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def head(path: FileName) -> str:
    """The start of a file, to tell its kind."""
    return _decode(_read(path, _HEAD_BYTES)).lstrip()


def parse_xml(path: FileName) -> Any:
    """An XML tree, refused if it declares entities or is nested absurdly."""
    refusal = f"{path} declares XML entities, which no seismic format uses. Remove its DOCTYPE."
    if "<!ENTITY" in head(path):
        raise LgSourceError(refusal)
    parser = etree.XMLParser(resolve_entities=False, no_network=True, strip_cdata=False)
    too_deep = f"{path} is nested beyond the limit of {limits.MAX_XML_DEPTH} levels."
    try:
        with Path(path).open("rb") as file:
            tree = etree.parse(file, parser)
    except etree.XMLSyntaxError as error:
        message = too_deep if "depth" in str(error) else f"{path} is not well-formed XML: {error}"
        raise LgSourceError(message) from error
    if tree.docinfo.internalDTD is not None and list(tree.docinfo.internalDTD.iterentities()):
        raise LgSourceError(refusal)
    if tree.xpath("boolean(" + "/*" * (limits.MAX_XML_DEPTH + 1) + ")"):
        raise LgSourceError(too_deep)
    return tree
