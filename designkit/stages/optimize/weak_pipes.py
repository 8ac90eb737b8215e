"""Why a search finds nothing when the fault is in the pipes, whatever the pumps."""

import numpy as np

from designkit.equations.hydraulics import head_pressure
from designkit.ledger.entries import Shown
from designkit.ledger.functions import plain
from designkit.stages.optimize.brief import Brief
from designkit.stages.study import Study
from designkit.stages.surge.pressures import allowed_share
from designkit.text import Text
from designkit.units import measures as m


def too_weak(study: Study, brief: Brief) -> Text | None:
    """If no pipe holds the surge at the design flow: by how much, and the mend."""
    problem = brief.problem
    if not brief.pipes or study.line is None:
        return None
    figures = problem.lines_at(problem.flow)
    brisk = ~(np.fmax(figures.too_fast, figures.too_slow) > 1)
    allowed = brisk if "velocity" in problem.limits.required else np.ones_like(brisk)
    if not allowed.any() or not (figures.surge[allowed] > 1).all():
        return None
    best = int(np.where(brisk if brisk.any() else allowed, figures.surge, np.inf).argmin())
    excess = float(figures.surge[best] - 1)
    may_reach = plain(allowed_share(study, pumped=True)[0]) * figures.outlet_limit[best]
    height = excess * may_reach / head_pressure(1.0, problem.density)
    can_split = height < plain(study.line).static_head
    return Text(
        "optimize.weak.pipes",
        pipe=brief.pipes[best].label,
        by=Shown(excess, m.SHARE),
        otherwise=Text(
            f"optimize.weak.{'split' if can_split else 'stations'}", height=Shown(height, m.HEAD)
        ),
    )
