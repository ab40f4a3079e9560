"""A canvas as a picture or a file."""

from pathlib import Path

from PIL import Image

from viewer.output.files import unused_name
from viewer.output.pictures import check_output, save_array, save_picture
from viewer.rendering.canvas import Canvas
from viewer.settings.options import render_command


def snapshot(canvas: Canvas, labels: bool | None = None) -> Image.Image:
    """Unless `labels` says otherwise, several panes are labelled and a single one is left bare."""
    picture = Image.fromarray(canvas.compose().read())
    if len(canvas.cells) > 1 if labels is None else labels:
        from viewer.output.labels import labelled, pane_labels

        picture = labelled(picture, canvas.settings, canvas.cells, pane_labels(canvas))
    return picture.convert("RGB") if canvas.settings.background[3] else picture


def label_options(labels: bool | None) -> list[str]:
    return [] if labels is None else ["--labels" if labels else "--no-labels"]


def save_canvas(canvas: Canvas, path: Path, labels: bool | None = None) -> None:
    if check_output(path, canvas.settings) == "NPY":
        save_array(canvas.linear(), path)
        return
    save_picture(
        snapshot(canvas, labels), path, render_command(canvas.settings, path, *label_options(labels))
    )


def save_screenshot(canvas: Canvas) -> Path:
    """Into the current folder, under a new name."""
    path = unused_name("texelscope")
    save_canvas(canvas, path)
    return path
