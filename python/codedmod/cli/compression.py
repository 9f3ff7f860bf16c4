# SPDX-License-Identifier: GPL-3.0-or-later
"""Unpacks a compressed archive into a temporary tar file, which has no name and so cannot stay."""

import bz2
import gzip
import lzma
import shutil
import tarfile
import tempfile
import zipfile
import zlib
from typing import IO, Any, Callable, Iterator

from .console import CommandError
from .files import Files, Input, failure
from .formats import extension

PIECE_BYTES = 1 << 20
MAX_UNPACKED_BYTES = 1 << 36
SPARE_BYTES = 1 << 28  # that are left free for other programs
_STREAMS: dict[str, Callable[..., Any]] = {".gz": gzip.open, ".xz": lzma.open, ".bz2": bz2.open}
EXTENSIONS = (*_STREAMS, ".zip")


def is_compressed(name: str) -> bool:
    return extension(name) in EXTENSIONS


def _pieces(stream: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: stream.read(PIECE_BYTES), b"")


def _zip_as_tar(packed: IO[bytes]) -> Iterator[bytes]:
    with zipfile.ZipFile(packed) as archive:
        for entry in archive.infolist():
            if entry.is_dir():
                continue
            member = tarfile.TarInfo(entry.filename)
            member.size = entry.file_size
            yield member.tobuf(tarfile.PAX_FORMAT)
            yield from _pieces(archive.open(entry))
            yield bytes(-member.size % tarfile.BLOCKSIZE)
    yield bytes(2 * tarfile.BLOCKSIZE)


def _unpacked(file: Input) -> Iterator[bytes]:
    try:
        with open(file.descriptor, "rb", closefd=False) as packed:
            if extension(file.name) == ".zip":
                yield from _zip_as_tar(packed)
            else:
                yield from _pieces(_STREAMS[extension(file.name)](packed))
    except (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError,
            zipfile.BadZipFile) as error:
        raise CommandError(f"cannot unpack {file.name} ({error}); copy it again") from None


def as_tar(files: Files, file: Input) -> Input:
    folder = tempfile.gettempdir()
    room = min(shutil.disk_usage(folder).free - SPARE_BYTES, MAX_UNPACKED_BYTES)
    try:
        with tempfile.TemporaryFile() as copy:
            for piece in _unpacked(file):
                if copy.tell() + len(piece) > room:
                    raise CommandError(
                        f"{file.name} unpacks to over {max(room, 0) / 1e9:.1f} GB, too much for "
                        f"{folder}; unpack it yourself, or set TMPDIR")
                copy.write(piece)
            copy.seek(0)
            unpacked = files.input(f"/dev/fd/{copy.fileno()}")
    except OSError as error:
        raise failure(f"unpack {file.name} in", folder, error.errno) from None
    unpacked.name = file.name
    return unpacked
