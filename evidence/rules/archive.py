"""The bundle's container: a zip of JSON files, led by a signed manifest that lists each with its hash."""

import hashlib
import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core.rules.signing import sign, signer

BUNDLE = "closeout.evidence.1"
MANIFEST = "manifest.json"
MAX_BYTES = 2**30
"""Packed, and unpacked."""


class Unreadable(Exception):
    """The file is not a bundle, or is not as it was signed."""


@dataclass(frozen=True)
class Bundle:
    signed_by: str
    about: dict[str, Any]
    files: dict[str, Any]


def pack(files: Mapping[str, object], *, about: dict[str, Any], key: bytes) -> bytes:
    contents = {name: _written(files[name]) for name in sorted(files)}
    listed = [[name, hashlib.sha256(content).hexdigest()] for name, content in contents.items()]
    manifest = sign(key, {**about, "kind": BUNDLE, "files": listed})
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in {MANIFEST: _written(manifest), **contents}.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def unpack(data: bytes) -> Bundle:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
                raise Unreadable(f"It unpacks to more than the limit of {MAX_BYTES // 2**20} MB.")
            contents = [(entry.filename, archive.read(entry)) for entry in archive.infolist()]
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError) as error:
        raise Unreadable(f"It is not a whole zip file: {error}") from None
    if not contents or contents[0][0] != MANIFEST:
        raise Unreadable(f"It does not start with {MANIFEST}, so it is not an evidence bundle as it was exported.")
    manifest = read_json(*contents[0])
    # Comparing the bytes too leaves no room for a repeated key, which readers would settle differently.
    if not (signed_by := signer(manifest)) or _written(manifest) != contents[0][1] or len(manifest) != 3:
        raise Unreadable(f"The signature on {MANIFEST} does not hold.")
    about = manifest["statement"]
    if not isinstance(about, dict) or about.get("kind") != BUNDLE:
        raise Unreadable(f"It is not of the format {BUNDLE}. A later version of Closeout may read it.")
    _compare(about["files"], contents[1:])
    return Bundle(signed_by, about, {name: read_json(name, content) for name, content in contents[1:]})


def read_json(name: str, content: bytes) -> Any:
    try:
        return json.loads(content)
    except (ValueError, RecursionError):
        raise Unreadable(f"{name} is not JSON.") from None


def _compare(listed: list[Any], contents: list[tuple[str, bytes]]) -> None:
    hashes, found = dict(listed), dict(contents)
    faults = [f"{name} is missing." for name in hashes if name not in found]
    for name, content in contents:
        if name not in hashes:
            faults.append(f"{name} is not in the manifest.")
        elif hashlib.sha256(content).hexdigest() != hashes[name]:
            faults.append(f"{name} has been changed.")
    if not faults and [name for name, _ in contents] != [name for name, _ in listed]:
        faults.append("The files are repeated, or not in the manifest's order.")
    if faults:
        raise Unreadable("\n".join(faults))


def _written(document: object) -> bytes:
    return json.dumps(document, indent=1, sort_keys=True).encode() + b"\n"
