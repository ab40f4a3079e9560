"""A page of text in several sizes: legibility is a test of a filter that anyone can judge."""

from collections.abc import Iterator

from PIL import Image, ImageDraw, ImageFont

from ..paint import font

SIZE, MARGIN, GUTTER = 1024, 64, 40
PAPER, INK, ACCENT = "#faf6ec", "#1b1d26", "#b63a26"

COLUMNS = (
    {
        "Too few texels": "Walk up to a wall and each texel spreads over many pixels. Take the nearest "
        "one and you see blocks. Blend the four around you and the blocks melt into ramps. Weigh "
        "sixteen and the edges firm up again, though no filter can bring back detail that was never stored.",
        "Too many texels": "Look toward the horizon and one pixel covers thousands of texels. Pick just "
        "one and the answer is a matter of luck: fine lines gather into false curves, and the picture "
        "crawls when the camera moves. The honest answer is their average.",
    },
    {
        "Averages made early": "A mip pyramid keeps the picture at half size, at quarter size, and so on "
        "down to a single texel, for a third more memory. Choose the level whose texels are as large as "
        "the pixel, blend it with the next, and eight reads stand in for thousands.",
        "Long, thin footprints": "On a slanted page a pixel covers a sliver, not a square. A level coarse "
        "enough for its length smears its width, and these words turn to fog. Anisotropic filters take "
        "several finer samples along the sliver, and you can go on reading.",
    },
)
LADDER = "Every pixel asks what colour lies beneath it, and every filter gives a slightly different answer."


def page() -> Image.Image:
    image = Image.new("RGB", (SIZE, SIZE), PAPER)
    draw = ImageDraw.Draw(image)
    draw.text((MARGIN, 122), "What lies under a pixel?", INK, font(78, "Black"), "ls")
    subtitle = "Pixels and texels almost never line up. A filter settles the difference."
    draw.text((MARGIN, 176), subtitle, ACCENT, font(28, "Italic"), "ls")
    draw.rectangle((MARGIN, 204, SIZE - MARGIN, 207), INK)

    width = (SIZE - 2 * MARGIN - GUTTER) // 2
    body, heading = font(22), font(29, "Bold")
    for index, sections in enumerate(COLUMNS):
        left, baseline = MARGIN + index * (width + GUTTER), 260
        for title, text in sections.items():
            draw.text((left, baseline), title, ACCENT, heading, "ls")
            for number, line in enumerate(_wrap(text, body, width)):
                draw.text((left, baseline + 38 + 30 * number), line, INK, body, "ls")
            baseline += 282

    draw.line((MARGIN, 808, SIZE - MARGIN, 808), INK)
    baseline = 818
    for size in (20, 17, 14, 12, 10, 8, 7):
        baseline += size + 9
        draw.text((MARGIN, baseline), LADDER, INK, font(size), "ls")
        draw.text((SIZE - MARGIN, baseline), str(size), ACCENT, font(size, "Bold"), "rs")
    return image


def _wrap(text: str, face: ImageFont.FreeTypeFont, width: int) -> Iterator[str]:
    line, *words = text.split()
    for word in words:
        if face.getlength(f"{line} {word}") > width:
            yield line
            line = word
        else:
            line += f" {word}"
    yield line
