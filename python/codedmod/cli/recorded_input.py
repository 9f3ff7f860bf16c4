# SPDX-License-Identifier: GPL-3.0-or-later
"""The input of rx when it is recordings or a pipe, which may not tell their rates."""

from typing import Any

from .. import _blocks as blocks
from . import probe, rates
from .arguments import Options
from .console import CommandError, say, with_prefix
from .endpoints import known_rate, signal_source
from .formats import format_named
from .job import Job
from .systems import Status, System

JOINING = ('if they are parts of one recording, join them with: for part in PARTS; do codedmod '
           'channel "$part" -; done | codedmod rx SYSTEM - DATA --rate RATE')
# Bytes that are read with the wrong sign lie near full scale, far above any sound signal's level.
WRONG_SIGN_DBFS = -1
OTHER_SIGN = {"cu8": "signed, give --format cs8", "ci8": "unsigned, give --format cu8"}


def front(options: Options, rate: float, own_rate: float) -> list[Any]:
    """What stands between one antenna's recording and the receiver."""
    width = options.system.width_hz(options, own_rate)
    shift = rates.shifter(-options.offset, rate, width, options.flags)
    return [*([blocks.dc_remover()] if shift else []), *shift,
            *rates.converter(rate, own_rate, width)]


def _own_rates(options: Options, rate: float) -> list[float]:
    """A recording at an unusual rate may hold a signal made at that rate, or at the usual one."""
    system: System = options.system
    if options.resamples:
        return [system.own_rate(options, rate)]
    choices = {system.own_rate(options, rate): None,
               system.own_rate(options, system.usual_rate(options)): None}
    near = [own for own in choices if own > rate / rates.MAX_RATIO]
    possible = [own for own in near if rates.holds(rate, width := system.width_hz(options, own))
                and rates.fits(options.offset, rate, width)]
    if not possible:
        return [min(near or choices)]  # so that the refusal says what the narrowest would need
    return possible if system.synchronizer(options, rate) else possible[:1]


class Recordings:
    """Opens them, and settles their rate and the signal's own."""

    def __init__(self, options: Options, job: Job) -> None:
        system: System = options.system
        self.sources = [signal_source(job.files, name, options.format, options.recording_channel,
                                      options.verify) for name in options.signals]
        first, given = self.sources[0], known_rate(options.rate, self.sources)
        if not given and options.offset:
            raise CommandError("--offset needs the recording's sample rate; give --rate")
        if not given and getattr(options, "oneseg", False) and first.layout.datatype == "cu8":
            raise CommandError(f"{first.file.name} does not say its sample rate; give --rate")
        if len(self.sources) not in system.rx_antennas:
            raise CommandError(f"rx {system.name} cannot take {len(self.sources)} recordings as "
                               f"antennas; {JOINING}")
        self.rate = given or system.usual_rate(options)
        self._origin = ("from --rate" if options.rate else f"from its {first.layout.rate_origin}"
                        if given else "the usual one without --rate")
        self._own_rates = _own_rates(options, self.rate)
        self.own_rate = self._own_rates[0]
        if len(self._own_rates) > 1:
            chains = [front(options, self.rate, own) + system.synchronizer(options, own)
                      for own in self._own_rates]
            self.own_rate = self._own_rates[probe.first_found(first, chains,
                                                              system.has_synchronized)]
        self._unsaid: list[str] = []
        if len(self.sources) > 1:
            note = f"taking the {len(self.sources)} recordings as antennas; {JOINING}"
            if self._look_like_parts():
                say(f"warning: {note}")
            elif options.quiet:
                self._unsaid.append(f"warning: {note}")
            else:
                say(note)

    def _look_like_parts(self) -> bool:
        """Antennas are recorded for the same time, and seldom by programs that write a header."""
        return (len({source.total for source in self.sources if source.total}) > 1
                or any(source.layout.from_recorder for source in self.sources))

    def doubts(self, status: Status) -> list[str]:
        """Lines for when data was lost, on how the recordings may have been misread."""
        mend = OTHER_SIGN.get(self.sources[0].layout.datatype)
        if mend and status["loudest_dbfs"] > WRONG_SIGN_DBFS:
            return [*self._unsaid, f"the samples lie near full scale; if their bytes are {mend}"]
        return self._unsaid

    def tried(self) -> str:
        text = (f"tried {format_named(self.sources[0].layout.datatype)} at "
                f"{with_prefix(self.rate, 'sample/s')}, {self._origin}")
        if self._own_rates != [self.rate]:
            text += ", for a signal made at " + " or ".join(
                with_prefix(own, "sample/s") for own in self._own_rates)
        return text
