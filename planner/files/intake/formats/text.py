"""From bytes to text, in whatever encoding they were saved."""

import re

import chardet

from planner.files.intake.cures import Cure, Message
from planner.files.intake.values.words import quoted
from planner.model import InputError

# What spreadsheets save. With every encoding to choose from, a short list is misread more often.
_UNICODE = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32")
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256"),
    *("cp932", "gb18030", "cp949", "big5", "mac_roman", "cp850"),
)


def decode(content: bytes, encoding: str | None, remarks: list[str]) -> str:
    chosen = encoding or _detect(content)
    try:
        text = content.decode(chosen)
    except UnicodeError:
        message = f"is not valid {chosen} text. Save it again, or give its encoding."
        raise InputError.at("", Message(message, Cure.ENCODING)) from None
    except (LookupError, ValueError):
        message = f"{quoted(chosen)} is not a known encoding. Give one such as cp1252."
        raise InputError.at("", message) from None
    is_guess = not encoding and not chosen.startswith("utf")
    if is_guess and (odd := re.search(r"[^\x00-\x7f]", text)):
        around = text[max(odd.start() - 20, 0) : odd.end() + 20]
        example = re.findall(r"\w*[^\x00-\x7f]\w*", around)[0]
        message = (
            f"It is not UTF-8 and was read as {chosen}. If {quoted(example)} looks wrong, give "
            "the encoding."
        )
        remarks.append(Message(message, Cure.ENCODING))
    return _unwrapped(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"))


def _detect(content: bytes) -> str:
    found = chardet.detect(
        content,
        max_bytes=len(content) + 1,
        compat_names=False,
        include_encodings=(*_UNICODE, *_CODE_PAGES),
    )
    return found["encoding"] or "latin-1"  # None for what is no text, which the caller refuses.


def _unwrapped(text: str) -> str:
    """Without the code fence of a chat message, or the end-of-file mark of DOS."""
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if text.lstrip().startswith("```"):
        return "\n" + text.lstrip().partition("\n")[2].rstrip().removesuffix("```")
    return text
