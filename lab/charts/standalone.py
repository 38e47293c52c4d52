"""A chart as one SVG file.

On a page, titles, legends and the labels of bars are HTML beside the drawing, so that they wrap.
Here they are set as SVG text, from top to bottom in the order of the markup.
"""

from xml.etree.ElementTree import Element, SubElement, tostring

from lab.charts.lettering import width_of, wrapped
from lab.charts.markup import fit_for_xml, has_class, tree_of, words_of

FONTS = "Inter, DejaVu Sans, Helvetica, Arial, sans-serif"
INK, MUTED = "#1a2730", "#56656f"
MARGIN, NARROWEST = 16, 560
SIZE, LINE, GAP = 12, 17, 6
LABEL_WIDTH = 175
# How much wider bold letters are.
BOLD = 1.12
# Each is set as one paragraph.
PARAGRAPHS = ("p", "span", "h3", "figcaption")


def standalone(title: str, subtitle: str, markup: str) -> bytes:
    tree = tree_of(markup)
    page = _Page(max([NARROWEST, *(_size(drawing)[0] for drawing in tree.iter("svg"))]))
    page.paragraph(fit_for_xml(title), INK, size=14, weight="600")
    page.paragraph(fit_for_xml(subtitle), MUTED)
    page.top += GAP
    page.take(tree)
    width, height = f"{page.width + 2 * MARGIN:g}", f"{page.bottom + 2 * MARGIN:g}"
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", width=width, height=height)
    root.attrib |= {"viewBox": f"0 0 {width} {height}", "font-family": FONTS}
    SubElement(root, "title").text = fit_for_xml(title)
    SubElement(root, "rect", width=width, height=height, fill="#fff")
    root.append(page.body)
    content: bytes = tostring(root, "utf-8", xml_declaration=True)
    return content


def _size(drawing: Element) -> tuple[float, float]:
    box = drawing.get("viewBox", "").split()[2:] or [
        drawing.attrib[it] for it in ("width", "height")
    ]
    return float(box[0]), float(box[1])


class _Page:
    def __init__(self, width: float) -> None:
        self.width = width
        self.body = Element("g", {"transform": f"translate({MARGIN} {MARGIN})"})
        self.body.set("font-size", str(SIZE))
        self.top = 0.0
        # How much of the line at `top` the keys of a legend have taken.
        self.used = 0.0

    @property
    def bottom(self) -> float:
        return self.top + (LINE + GAP if self.used else 0)

    def take(self, element: Element) -> None:
        if has_class(element, "key"):
            self._key(element)
        elif element.tag == "svg":
            self._end_line()
            self.top += self._draw(element, (self.width - _size(element)[0]) / 2, self.top)
        elif element.tag == "tr":
            self._bar(element)
        elif element.tag in PARAGRAPHS and not any(
            it.tag in ("svg", "p") for it in element.iterfind(".//*")
        ):
            names_axis = has_class(element, "x-title", "axis-title")
            self.top += 0 if names_axis else GAP
            self.paragraph(words_of(element), MUTED, names_axis)
        else:
            for child in element:
                self.take(child)

    def paragraph(
        self, text: str, ink: str, centred: bool = False, size: int = SIZE, weight: str = "400"
    ) -> None:
        self._end_line()
        style = {"font-size": str(size), "font-weight": weight}
        for line in wrapped(text, self.width, size * (1 if weight == "400" else BOLD)):
            x, anchor = (self.width / 2, "middle") if centred else (0, "start")
            self._write(line, x, self.top, ink, anchor).attrib |= style
            self.top += LINE + size - SIZE

    def _key(self, key: Element) -> None:
        sample, label = next(key.iter("svg")), words_of(key)
        width, height = _size(sample)
        needed = width + GAP + width_of(label, SIZE)
        if self.used + needed > self.width:
            self.top, self.used = self.top + LINE, 0
        self._draw(sample, self.used, self.top + GAP + (LINE - height) / 2)
        self._write(label, self.used + width + GAP, self.top + GAP, INK)
        self.used += needed + 2 * GAP

    def _bar(self, row: Element) -> None:
        self._end_line()
        label, bar, figure = row
        indent = 2 * GAP if has_class(row, "part") else 0
        lines = wrapped(words_of(label), LABEL_WIDTH - indent - GAP, SIZE)
        for at, line in enumerate(lines):
            self._write(line, indent, self.top + at * LINE, INK)
        drawing = next(bar.iter("svg"))
        self._draw(drawing, LABEL_WIDTH, self.top + (LINE - _size(drawing)[1]) / 2)
        self._write(words_of(figure), self.width, self.top, INK, "end")
        self.top += max(len(lines), 1) * LINE + GAP

    def _end_line(self) -> None:
        self.top, self.used = self.bottom + (GAP if self.used else 0), 0

    def _draw(self, drawing: Element, x: float, y: float) -> float:
        """As a group, since some programs cannot read one SVG inside another. Gives its height."""
        left, top = map(float, drawing.get("viewBox", "0 0").split()[:2])
        group = SubElement(self.body, "g", transform=f"translate({x - left:g} {y - top:g})")
        group.attrib |= {key: text for key, text in drawing.items() if key == "font-size"}
        if description := drawing.get("aria-label"):
            SubElement(group, "desc").text = description
        group.extend(drawing)
        return _size(drawing)[1]

    def _write(self, text: str, x: float, top: float, ink: str, anchor: str = "start") -> Element:
        place = {"x": f"{x:g}", "y": f"{top + SIZE + 1:g}", "text-anchor": anchor}
        element = SubElement(self.body, "text", place, fill=ink)
        element.text = text
        return element
