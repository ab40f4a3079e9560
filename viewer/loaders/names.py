"""What a file's name says: its kind, and the UDIM tile that it stands for."""

import re
from collections.abc import Iterable

CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp932", "gbk", "cp949", "big5", "cp850", "mac-roman")
# Each in order of preference.
MODEL_SUFFIXES = (".glb", ".gltf", ".obj", ".ply", ".stl")
IMAGE_SUFFIXES = (
    *(".png", ".tga", ".tif", ".tiff", ".bmp", ".exr", ".hdr", ".jpg", ".jpeg", ".webp", ".avif"),
    *(".dds", ".ktx2", ".ktx", ".basis", ".astc", ".gif"),
)
_TILE_TOKEN = re.compile(r"(<udim>|%\(udim\)d|<uvtile>|u<u>_v<v>)", re.IGNORECASE)


def names_tiles(name: str) -> bool:
    return _TILE_TOKEN.search(name) is not None


def tiles_among(pattern: str, names: Iterable[str]) -> dict[tuple[int, int], str]:
    """The names that fit a pattern such as `wall.<UDIM>.png`, by column and row, in the tiles' order."""
    before, token, after = _TILE_TOKEN.split(pattern, maxsplit=1)
    number = r"([1-9]\d{3})" if "udim" in token.lower() else r"u(\d\d?)_v(\d{1,3})"
    form = re.compile(re.escape(before) + number + re.escape(after), re.IGNORECASE)
    found = {tuple(map(int, match.groups())): name for name in names if (match := form.fullmatch(name))}
    if "udim" in token.lower():
        tiles = {divmod(key[0] - 1001, 10): name for key, name in found.items() if key[0] > 1000}
    else:
        # Mudbox counts from 1, and ZBrush from 0.
        first = 0 if "<u>" in token or any(0 in key for key in found) else 1
        tiles = {(key[1] - first, key[0] - first): name for key, name in found.items()}
    return {(column, row): tiles[row, column] for row, column in sorted(tiles)}
