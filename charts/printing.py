"""Turns sheets into PNG and PDF files. The same sheets always give the same bytes.

Strokes and text go straight to matplotlib's renderers. Matplotlib's axes, ticks and text layout would take most of a
chart's time, and a sheet with a fixed layout needs none of them.
"""

import io
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, Bbox
from PIL import Image
from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ContentStream

from .lettering import MM_PER_INCH, MM_PER_POINT, font, outline
from .paper import HEIGHT, WIDTH, Box, Paper, Pen, Stroke, Words
from .style import styled

_NO_PEN = Pen(width=0)


def _draw_strokes(renderer: RendererBase, strokes: Iterable[Stroke], scale: float) -> None:
    """Draw a sheet's strokes with a matplotlib renderer. `scale` is the number of the renderer's units in 1 mm."""
    placed = Affine2D().scale(scale, -scale).translate(0, scale * HEIGHT)
    for path, pen, fill, clip in strokes:
        pen = pen or _NO_PEN
        context = renderer.new_gc()
        context.set_foreground(pen.color)
        context.set_linewidth(pen.width)
        context.set_dashes(0, [pen.width * length for length in pen.dashes] or None)
        context.set_clip_rectangle(_bounds(clip, scale) if clip else None)
        renderer.draw_path(context, path, placed, None if fill is None else to_rgba(fill))
        context.restore()


def _bounds(box: Box, scale: float) -> Bbox:
    """Return a box of the sheet in the renderer's units, whose origin is the bottom left corner."""
    bottom = HEIGHT - box.y - box.height
    return Bbox.from_bounds(scale * box.x, scale * bottom, scale * box.width, scale * box.height)


def as_png(paper: Paper, dpi: int) -> bytes:
    """Return a sheet as the bytes of a PNG file."""
    scale = dpi / MM_PER_INCH
    with styled():
        renderer = RendererAgg(int(scale * WIDTH), int(scale * HEIGHT), dpi)
        _draw_strokes(renderer, [Stroke(Box(0, 0, WIDTH, HEIGHT).outline(), None, "white", None)], scale)
        _draw_strokes(renderer, paper.strokes, scale)
        context = renderer.new_gc()
        context.set_linewidth(0)
        context.set_snap(False)
        for words in paper.words:
            placed = Affine2D().scale(words.size * MM_PER_POINT).rotate_deg(words.angle)
            placed.translate(words.x, HEIGHT - words.y).scale(scale)
            renderer.draw_path(context, outline(words.text, words.bold), placed, to_rgba(words.color))
    buffer = io.BytesIO()
    _in_256_colours(np.asarray(renderer.buffer_rgba())).save(buffer, "png", compress_level=4, dpi=(dpi, dpi))
    return buffer.getvalue()


def _in_256_colours(pixels: np.ndarray) -> Image.Image:
    """Return a picture reduced to 256 colours, which takes a third of the disk space and is quicker to write."""
    picture = Image.fromarray(pixels).convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
    palette = np.reshape(picture.getpalette() or [], (-1, 3))
    palette[palette.sum(axis=1).argmax()] = 255  # the paper, which was merged with the palest greys
    picture.putpalette(palette.ravel().tolist())
    return picture


class _Page(Artist):
    """A sheet as a matplotlib artist, for a PDF. Its text stays text, which can be searched and copied."""

    def __init__(self, strokes: Sequence[Stroke], words: Sequence[Words]) -> None:
        super().__init__()
        self._strokes, self._words = strokes, words

    def draw(self, renderer: RendererBase) -> None:
        """Draw the strokes and then the text. Matplotlib calls this when it saves the page."""
        scale = 1 / MM_PER_POINT
        _draw_strokes(renderer, self._strokes, scale)
        context = renderer.new_gc()
        for x, y, text, size, bold, color, angle in self._words:
            context.set_foreground(color)
            renderer.draw_text(context, scale * x, scale * (HEIGHT - y), text, font(size, bold), angle)
        context.restore()


def _document(pages: Iterable[_Page]) -> bytes:
    """Return the bytes of a PDF with these A4 pages. It has no creation date, so that its bytes are reproducible."""
    buffer = io.BytesIO()
    with styled(), PdfPages(buffer, metadata={"CreationDate": None, "Creator": "pierlib"}) as document:
        for page in pages:
            figure = Figure(figsize=(WIDTH / MM_PER_INCH, HEIGHT / MM_PER_INCH), frameon=False)
            figure.add_artist(page)
            document.savefig(figure)
    return buffer.getvalue()


def as_pdf(papers: Iterable[Paper]) -> bytes:
    """Return the bytes of one PDF, with a page for each sheet."""
    return _document(_Page(paper.strokes, paper.words) for paper in papers)


def _operations(page: PageObject) -> bytes:
    """Return a PDF page's drawing commands, wrapped so that they restore the colours and the clipping afterwards."""
    contents = page.get_contents()
    return b"q\n%b\nQ\n" % (b"" if contents is None else contents.get_data())


def as_pdfs(papers: Sequence[Paper]) -> Iterator[bytes]:
    """Yield the bytes of a separate PDF for each sheet.

    Pass many sheets at once to save time: the fonts, and the text that all the sheets share, are then set only once.
    """
    if not papers:
        return
    shared = set(papers[0].words).intersection(*(paper.words for paper in papers))
    pages = [_Page(paper.strokes, [words for words in paper.words if words not in shared]) for paper in papers]
    pages.append(_Page([], [words for words in papers[0].words if words in shared]))
    *own_pages, shared_page = PdfReader(io.BytesIO(_document(pages))).pages  # they have their fonts in common
    for own in own_pages:
        writer, buffer, contents = PdfWriter(), io.BytesIO(), ContentStream(None, None)
        contents.set_data(_operations(own) + _operations(shared_page))
        writer.add_page(own).replace_contents(contents.flate_encode())
        writer.add_metadata({"/Creator": "pierlib"})
        writer.write(buffer)
        yield buffer.getvalue()
