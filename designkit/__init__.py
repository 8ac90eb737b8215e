"""Design and evaluate pumped pipelines."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from designkit.api import Result, run
    from designkit.errors import InputError

__version__ = "0.1.0"
__all__ = ["InputError", "Result", "run"]
_HOMES = {"InputError": "designkit.errors", "Result": "designkit.api", "run": "designkit.api"}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `designkit --help` does not wait for pint and pydantic.
    if name not in __all__:
        raise AttributeError(f"module 'designkit' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
