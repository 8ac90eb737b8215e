"""Putting a network's links in order from the source to the delivery, if it is a single line."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from designkit.errors import InputError, Problem, refuse
from designkit.project.epanet.network import Link, Network, Node, PumpLink
from designkit.text import Text


@dataclass(frozen=True)
class Step:
    """What joins two neighbouring nodes: one link, or several pumps side by side."""

    start: Node
    end: Node
    links: tuple[Link, ...]

    @property
    def link(self) -> Link:
        return self.links[0]


def single_line(network: Network, name: str) -> list[Step]:
    """The steps in the direction of flow. Loops, branches and draw-offs are refused by node."""
    nodes = {node.id: node for node in network.nodes}
    joins: defaultdict[str, dict[str, list[Link]]] = defaultdict(lambda: defaultdict(list))
    for link in network.links:
        joins[link.start][link.end].append(link)
        joins[link.end][link.start].append(link)
    if problems := [p for id in joins if (p := _fault(nodes[id], joins[id], name))]:
        raise InputError(problems)
    ends = [id for id, neighbours in joins.items() if len(neighbours) == 1]
    if not ends:
        raise refuse(name, "epanet.refused.loop", id=network.nodes[0].id)
    order = [ends[0]]
    while onward := [id for id in joins[order[-1]] if id not in order[-2:]]:
        order.append(onward[0])
    if stray := sorted(joins.keys() - set(order)):
        raise refuse(name, "epanet.refused.disconnected", id=stray[0], other=order[0])
    if _runs_backwards(order, nodes, network):
        order.reverse()
    return [Step(nodes[a], nodes[b], tuple(joins[a][b])) for a, b in pairwise(order)]


def _fault(node: Node, joins: dict[str, list[Link]], name: str) -> Problem | None:
    links = [link for group in joins.values() for link in group]
    twinned = any(
        len(group) > 1 and not all(isinstance(link, PumpLink) for link in group)
        for group in joins.values()
    )
    if twinned:
        key = "loop"
    elif len(joins) > 2:
        key = "branch"
    elif len(joins) == 2 and node.head is not None:
        key = "tank_between"
    elif len(joins) == 2 and node.demand:
        key = "outflow"
    else:
        return None
    listed = ", ".join(link.id for link in links)
    return Problem(name, Text(f"epanet.refused.{key}", id=node.id, links=listed))


def _runs_backwards(order: list[str], nodes: dict[str, Node], network: Network) -> bool:
    """The pump tells the direction; without one, water leaves the higher fixed head."""
    for link in network.links:
        if isinstance(link, PumpLink):
            return order.index(link.start) > order.index(link.end)
    first, last = nodes[order[0]].head, nodes[order[-1]].head
    return first is None or (last is not None and last > first)
