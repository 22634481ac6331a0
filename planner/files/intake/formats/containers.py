"""Zip archives and XML, opened so that a small file can't grow without bound."""

import functools
import io
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, fromstring

import defusedxml.ElementTree

from planner.files.intake import limits
from planner.model import InputError

NO_ENTITIES = "declares XML entities, which are not read. Export it again without a DOCTYPE."

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OverflowError)


def unpack(content: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            _require_modest(members)
            # Reading by size holds a member to what it declared.
            return {m.filename: archive.open(m).read(m.file_size) for m in members}
    except (*_DAMAGE, RuntimeError, OSError):
        message = "is damaged, cut short or locked with a password. Save it again."
        raise InputError.at("", message) from None


def _require_modest(members: list[zipfile.ZipInfo]) -> None:
    limits.require(len(members), limits.ARCHIVE_MEMBERS, "files inside")
    if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
        megabytes = limits.UNPACKED_BYTES // 2**20
        raise InputError.at("", f"unpacks to more than the limit of {megabytes} MB. Split it.")
    # The other methods unpack a whole block before its size can be checked.
    if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
        raise InputError.at("", "is packed in an unusual way. Save it as an ordinary zip file.")


def parse_xml(text: str) -> Element:
    """The tree, with its tags in lower case and without their namespaces."""
    limits.require(text.count("<"), limits.ELEMENTS, "XML tags")
    # The parser that refuses entities is several times slower.
    parse = defusedxml.ElementTree.fromstring if may_declare_entities(text) else fromstring
    try:
        root: Element = parse(text.strip())
    except defusedxml.DefusedXmlException:
        raise InputError.at("", NO_ENTITIES) from None
    except (ParseError, ValueError) as error:
        raise InputError.at("", f"is not valid XML ({error}). Export it again.") from None
    _require_shallow(root)
    bare = functools.cache(lambda tag: tag.rpartition("}")[2].lower())
    for element in root.iter():
        element.tag = bare(element.tag)
    return root


def may_declare_entities(xml: str) -> bool:
    """Also in UTF-16, which the parser detects by itself."""
    return "<!ENTITY" in xml.replace("\0", "")


def _require_shallow(root: Element) -> None:
    level = [root]
    for _ in range(limits.NESTING):
        level = [child for element in level for child in element]
    if level:
        raise InputError.at("", f"is nested more than {limits.NESTING} deep. Export it again.")


def texts(element: Element, *tags: str) -> Iterator[tuple[str, str]]:
    """The tag and text of those children that are there."""
    for tag in tags:
        if text := (element.findtext(tag) or "").strip():
            yield tag, text
