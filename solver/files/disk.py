"""Getting text from a file, and bytes safely into one."""

import codecs
import os
import secrets
import shutil
import stat
from contextlib import suppress
from pathlib import Path

from solver import limits
from solver.errors import PlanError

FilePath = str | os.PathLike[str]

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)


def check_length(length: int) -> None:
    if length > limits.FILE_BYTES:
        raise PlanError(f"the file is over the limit of {limits.FILE_BYTES // 2**20} MB")


def _reason(error: Exception) -> str:
    reason = getattr(error, "strerror", None) or str(error)
    return reason[:1].lower() + reason[1:]


def read_bytes(path: FilePath) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise PlanError(f"cannot be read: {_reason(error)}") from None
    check_length(len(data))
    return data


def unicode_encoding(data: bytes) -> str:
    encoding = next((name for marks, name in _MARKS if data.startswith(marks)), "utf-8")
    if encoding == "utf-8" and data[:2].count(0) == 1:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return encoding


def decode(data: bytes) -> str:
    encoding = unicode_encoding(data)
    try:
        return data.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, "replace")
        raise PlanError(
            f"this is not {encoding.upper()} text",
            remedy="Save the file as UTF-8.",
            source=position(before, len(before)),
        ) from None


def position(text: str, offset: int) -> str:
    line = text.count("\n", 0, offset) + 1
    column = offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"


def write_atomically(path: FilePath, data: bytes) -> None:
    """Writes beside the file and then swaps, so a full disk or a crash leaves the old one whole."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".lotstream-{secrets.token_hex(6)}.tmp"
    try:
        if target.exists():
            # The swap needs only the folder's permission, and would replace a device as well.
            if not target.is_file():
                raise OSError("it is not an ordinary file")
            if not (target.stat().st_mode & stat.S_IWUSR and os.access(target, os.W_OK)):
                raise OSError("the file is read-only")
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise PlanError(
            f"cannot be saved: {_reason(error)}",
            remedy="Nothing on the disk was changed; try another name or folder.",
            source=os.fspath(path),
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()
