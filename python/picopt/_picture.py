"""Pictures."""

from dataclasses import dataclass

from ._files import Path, write


@dataclass(frozen=True, repr=False)
class Picture:
    """An SVG picture, which a notebook shows. `svg` is its text."""

    svg: str

    def write(self, path: Path) -> None:
        """Save the picture, whose name should end in .svg."""
        write(path, self.svg)

    def _repr_svg_(self) -> str:
        return self.svg

    def __str__(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return f"<Picture: {len(self.svg)} characters of SVG>"
