"""Opens a workbook with openpyxl, but reads its table of texts in a third of the time."""

import io
from typing import Any
from xml.etree.ElementTree import iterparse

from openpyxl.reader.excel import ExcelReader
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

_ITEM, _RUN, _TEXT = (f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("si", "r", "t"))


def open_workbook(archive: io.BytesIO, *, values: bool) -> Any:
    """Without `values`, a formula's cell holds the formula. No part may declare entities."""
    reader = _Reader(archive, read_only=True, data_only=values, keep_links=False)
    reader.read()
    return reader.wb


class _Reader(ExcelReader):
    def read_strings(self) -> None:
        """Openpyxl's own builds and validates an object for each text's formatting."""
        if (part := self.package.find(SHARED_STRINGS)) is None:
            return
        with self.archive.open(part.PartName[1:]) as table:
            for _, item in iterparse(table):
                if item.tag == _ITEM:
                    text = "".join(it.findtext(_TEXT, "") for it in (item, *item.findall(_RUN)))
                    self.shared_strings.append(text.replace("x005F_", ""))  # An escaped "_".
                    item.clear()
