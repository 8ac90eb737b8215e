"""The designs that the user wants compared."""

from typing import Literal

from designkit.project.schema.base import Table, quantity
from designkit.units import measures as m
from designkit.units.parse import Amount

Control = Literal["fixed", "vfd", "throttle", "trim"]
_PUMPS = {"whole": True, "at_most": 20}
_EFFICIENCY = {"default": None, "at_least": "10 %", "at_most": "100 %"}


class Alternative(Table):
    topic = "alternative"

    id: str
    name: str = ""
    pump: str = ""
    series: Amount = quantity(m.COUNT, default=1, at_least=1, **_PUMPS)
    parallel: Amount = quantity(m.COUNT, default=1, at_least=1, **_PUMPS)
    standby: Amount = quantity(m.COUNT, default=1, at_least=0, **_PUMPS)
    control: Control = "fixed"
    motor_power: Amount | None = quantity(m.POWER, default=None, above=0)
    motor_efficiency: Amount | None = quantity(m.SHARE, **_EFFICIENCY)
    drive_efficiency: Amount | None = quantity(m.SHARE, **_EFFICIENCY)
