"""The ledger's charts and schematics as vector pictures that read in greyscale."""

from base64 import b64encode

from designkit.ledger.blocks import Chart, Schematic
from designkit.ledger.display import Display

FONTS = "Arial, 'Liberation Sans', Helvetica, sans-serif"


def data_uri(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"


class Pictures:
    """Draws each block once, however many formats show it. `color` is the firm's."""

    def __init__(self, display: Display, color: str) -> None:
        self.display, self.color = display, color
        self._drawn: dict[Chart | Schematic, str] = {}

    def __getitem__(self, block: Chart | Schematic) -> str:
        """The SVG of a block, as a data address."""
        if block not in self._drawn:
            self._drawn[block] = data_uri(self._draw(block).encode(), "image/svg+xml")
        return self._drawn[block]

    def _draw(self, block: Chart | Schematic) -> str:
        if isinstance(block, Schematic):
            from designkit.output.figures.station import draw_station

            return draw_station(block, self.display, self.color)
        from designkit.output.figures.charts import draw_chart

        return draw_chart(block, self.display, self.color)


class Promises:
    """Gives each block an address at once, so that a page can be set before it is drawn."""

    def __init__(self, pictures: Pictures) -> None:
        self._pictures = pictures
        self._addresses: dict[Chart | Schematic, str] = {}

    def __getitem__(self, block: Chart | Schematic) -> str:
        return self._addresses.setdefault(block, f"picture:{len(self._addresses)}")

    def kept(self) -> dict[str, str]:
        """The data address that each address given stands for."""
        return {address: self._pictures[block] for block, address in self._addresses.items()}
