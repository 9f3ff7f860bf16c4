# SPDX-License-Identifier: GPL-3.0-or-later
"""The GRC definitions, against the blocks that they make.

CODEDMOD_CASES sets how many seeded random settings are tried on each.
"""

import inspect
import math
import os
import random
import re

import pytest
import yaml
from gnuradio import codedmod, gr
from mako.template import Template

from helpers import ROOT

CASES = int(os.environ.get("CODEDMOD_CASES", 12))
DEFINITIONS = {path.name.split(".")[0].removeprefix("codedmod_"): yaml.load(
    path.read_text(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    for path in sorted(ROOT.glob("grc/*.yml"))}
# The others need a window, a file, a socket or a radio, or are variables.
PLAIN = [name for name in DEFINITIONS if not name.startswith("fec_") and name not in (
    "receiver_view", "file_reader", "file_writer", "stepped_constellation", "radio_source",
    "radio_sink", "udp_reader", "udp_writer")]
NUMBERS = {"int": [-1, 0, 1, 2, 3, 4, 5, 8, 16, 33, 65, 255, 256, 65536, 2 ** 31 - 1],
           "real": [-1e30, -1, 0, 1e-30, 0.05, 0.5, 1, 2, 33, 401, 1e6, 1e30, math.inf, math.nan]}
NAMES = dict(codedmod=codedmod, gr=gr, samp_rate=8e6)


class Option(str):
    """An enum's value, which has the option's attributes."""


def value_of(parameter, text):
    if parameter["dtype"] == "enum":
        option = Option(text)
        for name, values in parameter.get("option_attributes", {}).items():
            setattr(option, name, values[list(map(str, parameter["options"])).index(text)])
        return option
    is_bare = parameter["dtype"] == "string" and not text.startswith('"')
    return text if is_bare else eval(text, NAMES | dict(inf=math.inf, nan=math.nan))


def default_of(parameter):
    return str(parameter["default"] if "default" in parameter else parameter["options"][0])


def accepts(definition, values):
    try:
        return all(eval(rule[2:-1].strip(), NAMES | values)
                   for rule in definition.get("asserts", []))
    except ArithmeticError:  # GRC shows that as an error too
        return False


def test_every_block_is_in_the_reference_and_has_a_documented_definition():
    reference, _, inner = (ROOT / "docs/blocks.md").read_text().partition("## Not in GNU Radio")
    for name, definition in DEFINITIONS.items():
        assert definition["id"].endswith(f"codedmod_{name}") and definition["documentation"]
        assert f"{name}` | {definition['label']} |" in reference
    for name, value in vars(codedmod).items():
        if not name.startswith("_") and not inspect.ismodule(value):
            assert name in DEFINITIONS or f"`{name}`" in inner


@pytest.mark.parametrize("name", PLAIN)
def test_the_parameters_have_the_names_of_the_arguments(name):
    block, make = getattr(codedmod, name), DEFINITIONS[name]["templates"]["make"]
    makers = [block, *(getattr(codedmod, each) for each in re.findall(r"\w+_settings", make))]
    makers += [codedmod.channel] if name == "antenna_channel" else []
    arguments = {"type"} if name == "frequency_interleaver" else set()  # GRC's own convention
    if "as_code" in make:
        arguments.add("tx_antennas" if name == "diversity_detector" else "antennas")
    for maker in makers:
        arguments |= set(inspect.signature(maker).parameters if issubclass(maker, gr.hier_block2)
                         else re.findall(r"(\w+): ", maker.__init__.__doc__))
    assert {parameter["id"] for parameter in DEFINITIONS[name].get("parameters", [])} <= arguments


@pytest.mark.parametrize("name", PLAIN)
def test_the_asserts_refuse_all_that_the_block_would(name):
    definition, chance = DEFINITIONS[name], random.Random(name)
    parameters = {each["id"]: each for each in definition.get("parameters", [])}
    choices = {key: options for key, each in parameters.items()
               if (options := each.get("options") or NUMBERS.get(each["dtype"]))}
    make = Template(definition["templates"]["make"])
    for case in range(min(CASES, len(choices) * CASES // 4 + 1)):
        changes = {key: str(chance.choice(choices[key]))
                   for key in chance.choices(list(choices), k=min(case, 1 + case % 2))}
        values = {key: value_of(each, changes.get(key, default_of(each)))
                  for key, each in parameters.items()}
        words = {key: value if isinstance(value, Option) else key for key, value in values.items()}
        try:
            eval(make.render(**words), NAMES | values)
            complaint = ""
        except (ValueError, TypeError) as error:
            complaint = str(error)
        accepted = accepts(definition, values)
        assert accepted or changes, "the defaults are refused"
        assert not (accepted and complaint) or "must be primitive" in complaint, changes
