"""Pipes, fittings, pumps, motors and drives to choose from, in plain SI."""

from designkit.catalog.items import (
    Catalog,
    DriveTable,
    Fitting,
    Material,
    MotorTable,
    Pipe,
    Pump,
    PumpPoint,
)
from designkit.catalog.loading import shipped

__all__ = [
    "Catalog",
    "DriveTable",
    "Fitting",
    "Material",
    "MotorTable",
    "Pipe",
    "Pump",
    "PumpPoint",
    "shipped",
]
