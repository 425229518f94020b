"""Gives the widths and outlines of text. For speed they are put together from letters that are each measured once."""

from functools import cache, lru_cache

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath, text_to_path

MM_PER_INCH = 25.4
MM_PER_POINT = MM_PER_INCH / 72


@cache
def font(size: float, bold: bool) -> FontProperties:
    """Return the font DejaVu Sans, which comes with matplotlib, so that a sheet is the same on every machine."""
    plain = FontProperties(family=["DejaVu Sans"], style="normal", variant="normal", stretch="normal", size=size)
    plain.set_weight("bold" if bold else "normal")
    return plain


@cache
def _advance(letter: str, bold: bool) -> float:
    """Return a letter's width divided by the font size.

    The letter is measured between two bars, so that the blank space on either side of it counts.
    """
    framed, frame = (
        text_to_path.get_text_width_height_descent(text, font(1, bold), ismath=False)[0]
        for text in (f"|{letter}|", "||")
    )
    return framed - frame


@cache
def _letter(letter: str, bold: bool) -> Path:
    """Return the outline of one letter at font size 1."""
    return TextPath((0, 0), letter, prop=font(1, bold))


@lru_cache(maxsize=4096)
def outline(text: str, bold: bool) -> Path:
    """Return the outline of a line of text at font size 1. The origin is the baseline's left end, and y points up."""
    letters, along = [], 0.0
    for letter in text:
        if not letter.isspace():
            shape = _letter(letter, bold)
            letters.append((np.add(shape.vertices, (along, 0)), shape.codes))
        along += _advance(letter, bold)
    if not letters:
        return Path(np.empty((0, 2)))
    vertices, codes = zip(*letters, strict=True)
    return Path(np.concatenate(vertices), np.concatenate(codes))


@lru_cache(maxsize=4096)
def text_width(text: str, size: float, bold: bool = False) -> float:
    """Return the width of a line of text, in mm, for a font size in points."""
    return size * MM_PER_POINT * sum(_advance(letter, bold) for letter in text)


def wrapped(text: str, size: float, bold: bool, width: float) -> list[str]:
    """Return a text broken at its spaces into lines no wider than `width`, in mm."""
    lines: list[str] = []
    line_width = np.inf
    for word in text.split(" "):
        word_width = text_width(f" {word}", size, bold)
        if line_width + word_width > width:
            lines.append(word)
            line_width = word_width
        else:
            lines[-1] += f" {word}"
            line_width += word_width
    return lines
