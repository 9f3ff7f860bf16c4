# SPDX-License-Identifier: GPL-3.0-or-later
"""What `scan` says of a channel, as data and as a table."""

import unicodedata
from typing import Optional

from .television import LAYERS, Status

CHANNEL_KEYS = ("mode", "guard", "partial", "layers", "frequency_offset_hz", "alarm", "earthquake")
SERVICE_KEYS = ("number", "name", "provider", "kind", "type", "scrambled")
SCRAMBLED = {True: "yes", False: "no", None: "?"}


def channel_of(status: Status, channel: Optional[int], frequency_hz: Optional[float]) -> Status:
    """From a receiver's status. What is not known is None."""
    mer_db = status["mer_db"][:len(status["layers"].split())]
    return {"channel": channel, "frequency_hz": frequency_hz,
            **{key: status[key] for key in CHANNEL_KEYS},
            "mer_db": [value or None for value in mer_db],
            "network": status["network"] if status["has_sdt"] or status["has_nit"] else None,
            "services": [{key: service.get(key) for key in SERVICE_KEYS}
                         for service in status["services"]]}


def place(channel: Optional[int], frequency_hz: float) -> str:
    megahertz = f"{frequency_hz / 1e6:.3f} MHz"
    return megahertz if channel is None else f"channel {channel} ({megahertz})"


def _harmless(name: str) -> str:
    """The kernel has left out the control characters. This also leaves out the invisible ones."""
    return "".join(char for char in name if not unicodedata.category(char).startswith("C"))


def _network(network: Status) -> str:
    parts = [f"network {network['id']} {_harmless(network['name'])}".rstrip()]
    if network["station"] not in ("", network["name"]):
        parts.append(f"station {_harmless(network['station'])}")
    if network["remote_key"]:
        parts.append(f"remote-control key {network['remote_key']}")
    return ", ".join(parts)


def _lines(channel: Status) -> list[str]:
    heading = (f"mode {channel['mode']}, guard {channel['guard']}"
               f"{', partial reception' if channel['partial'] else ''}"
               f"{', EMERGENCY ALARM' if channel['alarm'] else ''}"
               f"{', EARTHQUAKE WARNING' if channel['earthquake'] else ''}")
    if channel["frequency_hz"]:
        heading = f"{place(channel['channel'], channel['frequency_hz'])}: {heading}"
    lines = [f"layer {name}  {layer:<16} {f'MER {mer_db:.1f} dB' if mer_db else 'not received'}"
             for name, layer, mer_db in zip(LAYERS, channel["layers"].split(), channel["mer_db"])]
    if channel["network"]:
        lines.append(_network(channel["network"]))
    lines.append("service  kind        scrambled  name" if channel["services"]
                 else "no tables were received")
    lines += [f"{service['number']:>7}  {service['kind']:<10}  "
              f"{SCRAMBLED[service['scrambled']]:<9}  {_harmless(service['name'])}".rstrip()
              for service in channel["services"]]
    return [heading, *(f"  {line}" for line in lines)]


def print_table(channel: Status, first: bool) -> None:
    print(*([] if first else [""]), *_lines(channel), sep="\n")
