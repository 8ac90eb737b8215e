"""A single-line EPANET network as the tables of a project."""

import math
from dataclasses import dataclass, field
from itertools import accumulate, groupby
from pathlib import PurePath
from typing import Any

from designkit.errors import refuse
from designkit.project.epanet.chain import Step, single_line
from designkit.project.epanet.network import (
    REFERENCE_DENSITY,
    REFERENCE_VISCOSITY,
    Network,
    PipeLink,
    ValveLink,
)
from designkit.project.epanet.pumps import PumpGroup, curve_points, pump_group
from designkit.text import Text
from designkit.units import measures as m
from designkit.units.numerals import unmistakable
from designkit.units.registry import Unit, unit

ALTERNATIVE = "existing"
_ASSUMED_SPEED = "1750 rpm"
_WATER_DENSITIES = (955.0, 1001.0)
_WATER_VISCOSITIES = (0.28e-6, 1.8e-6)


@dataclass
class Imported:
    """The tables of a project file. Without a demand in the network, `flow` is yet to be found."""

    network: Network
    language: str
    tables: dict[str, Any] = field(default_factory=dict)
    notices: list[Text] = field(default_factory=list)
    flow: float | None = None

    def typed(self, si: float, measure: m.Measure) -> str:
        """A quantity as a user would type it, in the network's own units."""
        system: m.System = "us" if self.network.units.us else "si"
        shown = self.flow_unit if measure is m.FLOW else measure.shown_in(system)
        return f"{unmistakable(shown.from_si(si), figures=7)} {shown.text}"

    @property
    def flow_unit(self) -> Unit:
        return unit(self.network.units.flow_spelling)

    def set_flow(self, flow: float) -> None:
        self.flow = flow
        self.tables["demand"] = {"flow": self.typed(flow, m.FLOW)}

    def assume(self, key: str, reason: str) -> None:
        """Mark an input as assumed, in the project and to the user."""
        self.notices.append(Text(f"epanet.notice.{reason}"))
        self.tables.setdefault("assumed", {})[key] = self.notices[-1].render(self.language)


def imported(network: Network, name: str, language: str) -> Imported:
    """Refuses, by node or link, whatever one pumped or gravity line cannot represent."""
    steps = single_line(network, name)
    source, end = steps[0].start, steps[-1].end
    if source.head is None:
        raise refuse(name, "epanet.refused.no_source", id=source.id)
    if end.head is None and end.demand <= 0:
        raise refuse(name, "epanet.refused.dead_end", id=end.id)
    group = pump_group(steps, name)
    suction, discharge = (steps[: group.first], steps[group.last + 1 :]) if group else ([], steps)
    if not _pipes(discharge):
        raise refuse(name, "epanet.refused.no_discharge", id=end.id)

    result = Imported(network, language)
    title = network.title.partition("\n")[0] or PurePath(name).stem
    system = "us" if network.units.us else "si"
    result.tables |= {
        "format": 1,
        "project": {"name": title, "language": language, "units": system},
        "fluid": _fluid(result),
        "demand": {},
        "source": {"level": result.typed(source.head, m.LEVEL)},
        "delivery": {
            "level": result.typed(end.elevation if end.head is None else end.head, m.LEVEL)
        },
        "station": {"elevation": result.typed(discharge[0].start.elevation, m.LEVEL)},
        "line": {"friction": "hazen-williams" if network.hazen_williams else "darcy"},
    }
    if _pipes(suction):
        result.tables["suction"] = _sections(result, suction)
    result.tables["discharge"] = _sections(
        result, discharge if _pipes(suction) else suction + discharge
    )
    if len(_pipes(discharge)) > 1:
        result.tables["line"]["profile"] = _profile(result, discharge)
    limits = [
        s.link.flow_limit for s in steps if isinstance(s.link, ValveLink) and s.link.flow_limit
    ]
    if end.head is None:
        result.set_flow(end.demand)
        result.assume("delivery", "end_junction")
    elif limits:
        result.set_flow(min(limits))
    if group:
        _add_pumps(result, group, name)
    if network.unread:
        result.notices.append(Text("epanet.notice.unread", sections=", ".join(network.unread)))
    return result


def _pipes(steps: list[Step]) -> list[PipeLink]:
    return [step.link for step in steps if isinstance(step.link, PipeLink)]


def _fluid(result: Imported) -> dict[str, str]:
    density, viscosity = result.network.density, result.network.viscosity
    if math.isclose(density, REFERENCE_DENSITY) and math.isclose(viscosity, REFERENCE_VISCOSITY):
        return {"kind": "water"}
    is_water = (
        _WATER_DENSITIES[0] < density < _WATER_DENSITIES[1]
        and _WATER_VISCOSITIES[0] < viscosity < _WATER_VISCOSITIES[1]
    )
    return {
        "kind": "water" if is_water else "liquid",
        "density": result.typed(density, m.DENSITY),
        "viscosity": result.typed(viscosity, m.KINEMATIC_VISCOSITY),
    }


def _sections(result: Imported, steps: list[Step]) -> list[dict[str, Any]]:
    """A section for each run of like pipes. A valve's loss joins the pipe before it."""
    pipes = _pipes(steps)
    coefficients, passed = [pipe.k for pipe in pipes], 0
    for link in (step.link for step in steps):
        passed += isinstance(link, PipeLink)
        if isinstance(link, ValveLink):
            host = max(0, passed - 1)
            coefficients[host] += link.k * (pipes[host].bore / link.bore) ** 4
    sections = []
    pairs = zip(pipes, coefficients, strict=True)
    for (bore, roughness, _), run in groupby(pairs, lambda pair: _likeness(*pair)):
        lengths, ks = zip(*((pipe.length, k) for pipe, k in run), strict=True)
        section: dict[str, Any] = {
            "length": result.typed(sum(lengths), m.LENGTH),
            "inner_diameter": result.typed(bore, m.DIAMETER),
        }
        if result.network.hazen_williams:
            section["hazen_williams_c"] = roughness
        else:
            section["roughness"] = result.typed(roughness, m.ROUGHNESS)
        sections.append(section | ({"k": round(sum(ks), 6)} if sum(ks) else {}))
    return sections


def _likeness(pipe: PipeLink, k: float) -> tuple[float, float, str]:
    """A section's k is spread along it, so only pipes that lose alike by the metre may join."""
    return pipe.bore, pipe.roughness, f"{k / pipe.length:.3g}"


def _profile(result: Imported, steps: list[Step]) -> list[dict[str, str]]:
    piped = [step for step in steps if isinstance(step.link, PipeLink)]
    chainages = accumulate((pipe.length for pipe in _pipes(steps)), initial=0.0)
    nodes = [steps[0].start, *(step.end for step in piped)]
    return [
        {"chainage": result.typed(x, m.LENGTH), "elevation": result.typed(node.elevation, m.LEVEL)}
        for x, node in zip(chainages, nodes, strict=True)
    ]


def _add_pumps(result: Imported, group: PumpGroup, name: str) -> None:
    pump = group.pump
    measures = {"flow": m.FLOW, "head": m.HEAD, "efficiency": m.SHARE}
    curve = [
        {
            key: result.typed(si, measures[key])
            for key, si in point._asdict().items()
            if si is not None
        }
        for point in curve_points(pump, name)
    ]
    result.tables["pumps"] = [{"id": pump.id, "speed": _ASSUMED_SPEED, "curve": curve}]
    result.tables["alternatives"] = [
        {
            "id": ALTERNATIVE,
            "name": Text("epanet.alternative").render(result.language),
            "pump": pump.id,
            "series": group.series,
            "parallel": group.parallel,
            "standby": group.standby,
            "control": "fixed" if result.flow is None else "throttle",
        }
    ]
    result.assume("pumps.1.speed", "speed")
    if len(pump.curve) == 1:
        result.assume("pumps.1.curve", "one_point")
    if pump.speed not in (0, 1):
        result.notices.append(Text("epanet.notice.scaled", id=pump.id))
    if pump.efficiency:
        result.notices.append(Text("epanet.notice.efficiency"))
