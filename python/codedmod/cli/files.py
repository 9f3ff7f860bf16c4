# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens a command's files, so that no input is overwritten and no output is touched too soon."""

import errno
import os
import select
import stat
import sys
from typing import Optional

from .console import CommandError

_STDOUT_NAMES = ("-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1")
_MENDS = {
    errno.ENOENT: "; check the name",
    errno.EISDIR: "; name a file",
    errno.ENOSPC: "; free some space or write elsewhere",
    errno.EPIPE: "; the program that read it has ended",
}


def failure(action: str, name: str, number: int) -> CommandError:
    return CommandError(f"cannot {action} {name}: {os.strerror(number)}{_MENDS.get(number, '')}")


def is_stream(name: str) -> bool:
    """Whether an output's name stands for a pipe or a device."""
    return name in _STDOUT_NAMES or (os.path.exists(name) and not os.path.isfile(name))


class Input:
    """An open file or pipe."""

    def __init__(self, name: str) -> None:
        self.name = "stdin" if name == "-" else name
        try:
            self.descriptor = 0 if name == "-" else os.open(name, os.O_RDONLY)
        except OSError as error:
            raise failure("read", name, error.errno) from None
        status = os.fstat(self.descriptor)
        if stat.S_ISDIR(status.st_mode):
            raise failure("read", name, errno.EISDIR)
        self.is_pipe = name == "-" or not stat.S_ISREG(status.st_mode)
        self.start = 0
        self.size: Optional[int] = None  # from `start`, if the file can be read at any place
        if stat.S_ISREG(status.st_mode) and status.st_size:
            self.start = os.lseek(self.descriptor, 0, os.SEEK_CUR)
            self.size = max(status.st_size - self.start, 0)
        self.head = bytearray()

    def read_at(self, offset: int, count: int) -> bytes:
        """Only if `size` is known."""
        return os.pread(self.descriptor, count, self.start + offset) if offset < 2 ** 62 else b""

    def has_come(self, seconds: float) -> bool:
        """Waits so long for any bytes, or for the end."""
        return bool(select.select([self.descriptor], [], [], seconds)[0])

    def read_some(self, most: int = 1 << 20) -> bool:
        """Waits for any bytes, and adds them to `head`. False at the end of the input."""
        select.select([self.descriptor], [], [])  # the pipe may be non-blocking
        try:
            more = os.read(self.descriptor, min(most, 1 << 20))
        except OSError as error:
            raise failure("read", self.name, error.errno) from None
        self.head += more
        return bool(more)

    def read_head(self, count: int) -> bytes:
        """Reads until `head` has `count` bytes or the input ends. Returns what is new."""
        known = len(self.head)
        while len(self.head) < count and self.read_some(count - len(self.head)):
            pass
        return bytes(self.head[known:])


class Output:
    """A file or pipe to write. It has a descriptor once Files.open_outputs() has run."""

    def __init__(self, name: str, spared: bool) -> None:
        self.spared = spared  # what it holds stays until something is written, or until cut()
        self.is_stdout = name in _STDOUT_NAMES
        self.name = "stdout" if self.is_stdout else name
        self.descriptor = sys.stdout.fileno() if self.is_stdout else -1

    def write(self, data: bytes) -> None:
        try:
            with open(self.descriptor, "wb", closefd=False) as file:
                file.write(data)
        except OSError as error:
            raise failure("write", self.name, error.errno) from None

    def size(self) -> int:
        """0 unless it is a regular file that the command opened."""
        if self.is_stdout or not _identity(self.descriptor):
            return 0
        return os.fstat(self.descriptor).st_size

    def cut(self) -> None:
        """Drops all that lies beyond what has been written."""
        if self.size():
            os.ftruncate(self.descriptor, os.lseek(self.descriptor, 0, os.SEEK_CUR))


class Files:
    """All the files of one command."""

    def __init__(self) -> None:
        self._inputs: list[Input] = []
        self._outputs: list[Output] = []

    def input(self, name: str) -> Input:
        if name == "-" and any(file.descriptor == 0 for file in self._inputs):
            raise CommandError("only one input can be stdin; name files for the others")
        self._inputs.append(Input(name))
        return self._inputs[-1]

    def output(self, name: str, spared: bool = False) -> Output:
        output = Output(name, spared)
        if output.is_stdout and any(file.is_stdout for file in self._outputs):
            raise CommandError("only one output can be stdout; name files for the others")
        self._outputs.append(output)
        return output

    def open_outputs(self) -> None:
        """Empties the outputs that are not spared, but only when all can be written."""
        named = [output for output in self._outputs if not output.is_stdout]
        created = []
        try:
            for output in named:
                is_new = not os.path.lexists(output.name)
                try:
                    output.descriptor = os.open(output.name, os.O_WRONLY | os.O_CREAT, 0o666)
                except OSError as error:
                    raise failure("write", output.name, error.errno) from None
                if is_new:
                    created.append(output.name)
            self._refuse_shared_files()
        except CommandError:
            for name in created:
                os.unlink(name)
            raise
        for output in named:
            if not output.spared:
                output.cut()

    def _refuse_shared_files(self) -> None:
        users = {_identity(file.descriptor): f"the input {file.name}" for file in self._inputs}
        for output in self._outputs:
            identity = _identity(output.descriptor)
            if identity and identity in users:
                raise CommandError(f"the output {output.name} is the same file as "
                                   f"{users[identity]}; give it another name")
            users[identity] = f"the output {output.name}"


def _identity(descriptor: int) -> Optional[tuple[int, int]]:
    """What tells a regular file from all others, whatever its name. None for other kinds."""
    status = os.fstat(descriptor)
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
