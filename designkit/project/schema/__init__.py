"""The input model. One schema drives validation, the input sheets and the input reference."""

from designkit.project.schema.root import Project

__all__ = ["Project"]
