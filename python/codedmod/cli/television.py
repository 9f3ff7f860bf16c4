# SPDX-License-Identifier: GPL-3.0-or-later
"""Puts what an ISDB-T receiver has found into words."""

from typing import Any

Status = dict[str, Any]
LAYERS = "ABC"
PATIENCE_FRAMES = 24  # the deinterleavers fill in up to 8, and a PMT comes every 9 in mode 1


def layer_packets(status: Status, layer: int) -> int:
    return sum(status[f"packets_{kind}"][layer] for kind in ("good", "corrected", "failed"))


def _service(service: Status) -> str:
    return f"{service['number']} ({service['name']})" if service["name"] else str(service["number"])


def missing_service(program: int, status: Status) -> str:
    """Why --program gives nothing, if that is so."""
    received = [service for service in status["services"] if service["received"]]
    if not program or any(service["number"] == program for service in received):
        return ""
    listed = any(service["number"] == program for service in status["services"])
    cause = (f"service {program} is not in the layers that were received" if listed
             else f"the signal has no service {program}")
    return f"{cause}; " + (f"--program can be {', '.join(map(_service, received))}" if received
                           else "no PMT of any service has come")


def _earthquake(warning: Status) -> str:
    text = f"EARTHQUAKE WARNING of kind {warning['kind']}"
    if "id" not in warning:
        return text
    return (f"{text}{', cancelled' if warning['cancelled'] else ''}: latitude "
            f"{warning['latitude_degrees']:.1f}, longitude {warning['longitude_degrees']:.1f}, "
            f"depth {warning['depth_km']} km")


def warnings(program: int, status: Status, ended: bool) -> list[str]:
    lines = [f"service {service['number']} is scrambled; no player can show it as it is"
             for service in status["services"]
             if service.get("scrambled") and program in (0, service["number"])]
    for layer, name in enumerate(LAYERS):
        only_nulls = 0 < status["packets_null"][layer] == layer_packets(status, layer)
        if status["idle"][layer] or (ended and only_nulls):
            lines.append(f"layer {name} carries only null packets")
    if status["earthquake_warning"]:
        lines.append(_earthquake(status["earthquake_warning"]))
    missing = missing_service(program, status)
    if missing and not ended and status["tmcc_good"] > PATIENCE_FRAMES:  # at the end, a problem
        lines.append(missing)
    return lines
