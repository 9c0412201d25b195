"""Packs as TOML files."""

import os
import sys
import uuid
from pathlib import Path

from ..errors import PackError
from .entries import Pack
from .schema import pack_from_data, pack_to_data

MAX_PACK_BYTES = 20_000_000
"""Ten times the largest file of the bank. The limit keeps a wrong file from filling the memory."""


def parse_toml(text: str, origin: str) -> dict[str, object]:
    """TOML text as data, or a `PackError` that names `origin` and the line."""
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        import tomli as tomllib

    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise PackError(f"{origin}: not valid TOML: {error}") from None


def read_pack(path: str | os.PathLike[str]) -> Pack:
    """Read and check a pack. The file is data: nothing in it is run.

    Args:
        path: A TOML file of up to 20 MB.

    Examples:
        >>> write_pack(Pack("our lab"), "lab.toml")
        >>> read_pack("lab.toml").name
        'our lab'
    """
    with open(path, "rb") as file:
        raw = file.read(MAX_PACK_BYTES + 1)
    if len(raw) > MAX_PACK_BYTES:
        raise PackError(f"{path}: larger than the limit of {MAX_PACK_BYTES // 10**6} MB")
    try:
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise PackError(f"{path}: line {line} is not UTF-8 text") from None
    return pack_from_data(parse_toml(text, str(path)), str(path))


def write_atomically(path: str | os.PathLike[str], content: bytes, overwrite: bool) -> None:
    """Write the whole file or nothing. Without `overwrite`, an existing file is a `FileExistsError`."""
    target = Path(path)
    if not target.parent.is_dir():
        raise FileNotFoundError(f"cannot write {target}: the folder {target.parent} does not exist")
    draft = target.with_name(f".{target.name}.{uuid.uuid4().hex}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if overwrite:
            os.replace(draft, target)
        else:
            _publish_new(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def _publish_new(draft: Path, target: Path) -> None:
    """Give a finished file its name, unless a file of that name exists."""
    try:
        os.link(draft, target)  # unlike a rename, this fails if the target has appeared meanwhile
    except OSError:
        if os.path.lexists(target):
            raise FileExistsError(f"{target} exists already") from None
        os.replace(draft, target)  # a file system without hard links


def write_pack(pack: Pack, path: str | os.PathLike[str], overwrite: bool = False) -> None:
    """Save a pack's curves and pair terms, atomically.

    Args:
        pack: Its equations are code, and are not saved.
        path: The TOML file to write.
        overwrite: Whether an existing file may be replaced.

    Examples:
        >>> write_pack(Pack("our lab"), "lab.toml")
        >>> read_pack("lab.toml").name
        'our lab'
    """
    import tomli_w

    data = pack_to_data(pack)
    pack_from_data(data, pack.name)  # never write what could not be read back
    write_atomically(path, tomli_w.dumps(data).encode(), overwrite)
