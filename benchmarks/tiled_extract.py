"""Makes a region-sized extract from a town's: copies of it side by side, joined by roads.

The result is one unbroken city, with no open country to thin its roads out.
"""

import math
import sys
from dataclasses import dataclass
from pathlib import Path

import osmium
from osmium.osm import mutable

# How many roads cross each border between two copies.
CROSSINGS = 8
# The roads that they are joined to.
THROUGH_ROADS = {"primary", "secondary", "tertiary", "residential", "unclassified"}

Tags = dict[str, str]
Member = tuple[str, int, str]


@dataclass(frozen=True)
class Town:
    """Each kind of element is numbered from 0."""

    nodes: list[tuple[float, float, Tags]]
    ways: list[tuple[list[int], Tags]]
    restrictions: list[tuple[list[Member], Tags]]

    def extent(self, axis: int) -> tuple[float, float]:
        values = [(node[0], node[1])[axis] for node in self.nodes]
        return min(values), max(values)

    def step(self) -> tuple[float, float]:
        """The degrees of longitude and latitude from one copy to the next."""
        (west, east), (south, north) = self.extent(0), self.extent(1)
        return east - west, north - south


def read(path: Path) -> Town:
    town = Town([], [], [])
    numbers: dict[tuple[str, int], int] = {}
    for item in osmium.FileProcessor(path):
        tags = dict(item.tags)
        if isinstance(item, osmium.osm.Node):
            numbers["n", item.id] = len(town.nodes)
            town.nodes.append((item.lon, item.lat, tags))
        elif isinstance(item, osmium.osm.Way):
            numbers["w", item.id] = len(town.ways)
            nodes = [numbers["n", node.ref] for node in item.nodes if ("n", node.ref) in numbers]
            town.ways.append((nodes, tags))
        elif isinstance(item, osmium.osm.Relation) and tags.get("type") == "restriction":
            known = (it for it in item.members if (it.type, it.ref) in numbers)
            members = [(it.type, numbers[it.type, it.ref], it.role) for it in known]
            town.restrictions.append((members, tags))
    return town


def write(town: Town, side: int, path: Path) -> None:
    """Writes `side` by `side` copies."""
    copies = range(side * side)
    east, north = town.step()

    def id_of(kind: str, copy: int, number: int) -> int:
        counts = {"n": len(town.nodes), "w": len(town.ways), "r": len(town.restrictions)}
        return 1 + copy * counts[kind] + number

    with osmium.SimpleWriter(path, overwrite=True) as out:
        for copy in copies:
            row, column = divmod(copy, side)
            for node, (lon, lat, tags) in enumerate(town.nodes, id_of("n", copy, 0)):
                location = (lon + column * east, lat + row * north)
                out.add_node(mutable.Node(id=node, location=location, tags=tags))
        for copy in copies:
            first = id_of("n", copy, 0)
            for way, (nodes, tags) in enumerate(town.ways, id_of("w", copy, 0)):
                out.add_way(mutable.Way(id=way, nodes=[first + it for it in nodes], tags=tags))
        joints = [
            [id_of("n", copy, leaves), id_of("n", copy + stride, enters)]
            for axis, stride in enumerate((1, side))
            for leaves, enters in _crossings(town, axis)
            for copy in copies
            if copy // stride % side < side - 1
        ]
        for way, nodes in enumerate(joints, id_of("w", len(copies), 0)):
            out.add_way(mutable.Way(id=way, nodes=nodes, tags={"highway": "secondary"}))
        for copy in copies:
            for relation, (members, tags) in enumerate(town.restrictions, id_of("r", copy, 0)):
                moved = [(kind, id_of(kind, copy, it), role) for kind, it, role in members]
                out.add_relation(mutable.Relation(id=relation, members=moved, tags=tags))


def _crossings(town: Town, axis: int) -> list[tuple[int, int]]:
    """In each strip along `axis`, the last and the first node of a two-way road."""
    low, high = town.extent(1 - axis)
    strips: dict[int, list[tuple[float, int]]] = {}
    for nodes, tags in town.ways:
        if tags.get("highway") in THROUGH_ROADS and not {"oneway", "access"} & tags.keys():
            for node in nodes:
                position = town.nodes[node][:2]
                strip = math.floor(CROSSINGS * (position[1 - axis] - low) / (high - low))
                strips.setdefault(strip, []).append((position[axis], node))
    return [(max(strip)[1], min(strip)[1]) for strip in strips.values()]


def main() -> None:
    """Takes TOWN SIDE OUT, writes OUT unless it exists, and prints the step between copies."""
    source, side, out = sys.argv[1:]
    town = read(Path(source))
    if not Path(out).exists():
        unfinished = Path(out).with_name("unfinished.osm.pbf")
        write(town, int(side), unfinished)
        unfinished.replace(out)
    print(*town.step())


if __name__ == "__main__":
    main()
