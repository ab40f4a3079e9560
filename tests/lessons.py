"""A small course that uses every part of the format, whatever the real one holds."""

from viewer.tour import course

_SIDES = 'source = "floor", filter = "nearest", versus = "trilinear", layout = "side"'
HOSTILE = "<img src=x onerror=alert(1)> $title 100%s"


def lesson(name, settings='source = "floor", filter = "nearest"', more="", text="Look `here`, then there."):
    words = f'name = "{name}"\ntitle = "{name.title()}"\nsummary = "S."\ntext = "{text}"\ntry = "Press `1`."'
    return f"[[lesson]]\n{words}\nsettings = {{ {settings} }}\n{more}\n"


CHAPTERS = {
    "01-stills": lesson(
        "zoomed", _SIDES, 'captions = ["A", "B"]\nzoom = { at = [0.4, 0.4], pixels = 8 }', HOSTILE
    )
    + lesson("probed", more='inspect = { at = [0.25, 0.75], tab = "weights" }'),
    "02-motion": lesson("moving", more="play = true\nanimate = { frames = 3, duration = 0.3 }")
    + lesson("scaled", 'source = "quad", filter = "nearest", ortho = 2', "keep-scale = true\ntiming = true"),
}


def install(folder, monkeypatch, chapters=CHAPTERS):
    folder.mkdir()
    for name, lessons in chapters.items():
        (folder / f"{name}.toml").write_text(f'title = "Chapter {name}"\n{lessons}', encoding="utf-8")
    monkeypatch.setattr(course, "FOLDER", folder)
    return {each.name: each for each in course.read_course()}
