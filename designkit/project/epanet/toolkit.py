"""Solving a network with EPANET itself, when its optional package is installed."""

import warnings
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from designkit.project.epanet.network import Units


class EpanetError(RuntimeError):
    """EPANET refused a file, or could not solve it."""


@dataclass(frozen=True)
class Solution:
    """Flows by link and piezometric heads by node, in SI."""

    flows: dict[str, float]
    heads: dict[str, float]
    version: str


def installed() -> bool:
    return find_spec("epanet") is not None and find_spec("epanet.toolkit") is not None


def solve(text: str, units: Units) -> Solution:
    """The first steady state of an input file that is written in `units`."""
    from epanet import toolkit

    with TemporaryDirectory() as folder, warnings.catch_warnings():
        # The toolkit warns of negative pressures and stalled pumps, which the results show.
        warnings.simplefilter("ignore")
        inp = Path(folder, "line.inp")
        inp.write_text(text, encoding="utf-8")
        model = toolkit.createproject()
        try:
            toolkit.open(model, str(inp), str(inp.with_suffix(".rpt")), "")
            toolkit.openH(model)
            toolkit.initH(model, toolkit.NOSAVE)
            toolkit.runH(model)
            flows = {
                toolkit.getlinkid(model, i): toolkit.getlinkvalue(model, i, toolkit.FLOW)
                for i in range(1, toolkit.getcount(model, toolkit.LINKCOUNT) + 1)
            }
            heads = {
                toolkit.getnodeid(model, i): toolkit.getnodevalue(model, i, toolkit.HEAD)
                for i in range(1, toolkit.getcount(model, toolkit.NODECOUNT) + 1)
            }
            toolkit.closeH(model)
        except Exception as error:  # The toolkit raises nothing narrower.
            raise EpanetError(str(error)) from error
        finally:
            toolkit.close(model)
            toolkit.deleteproject(model)
    version = toolkit.getversion()
    return Solution(
        flows={link: flow * units.flow for link, flow in flows.items()},
        heads={node: head * units.length for node, head in heads.items()},
        version=f"{version // 10000}.{version // 100 % 100}.{version % 100}",
    )
