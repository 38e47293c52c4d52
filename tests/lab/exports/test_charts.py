"""Charts as SVG files that stand alone."""

import re
from html import unescape
from xml.etree.ElementTree import fromstring

import pytest

from compliance.models import DecisionRule
from lab.models import Method
from lab.services import records, revisions, studies
from lab.study_kinds import KINDS
from tests import making, reference
from tests.budgets.qc import making as qc
from tests.lab.exports.reading import members_of

SVG = "{http://www.w3.org/2000/svg}"


def links_in(text):
    return [unescape(it) for it in re.findall(r'chart-download"><a href="([^"]+)"', text)]


def words_in(content):
    """Checks on the way that it is SVG, and needs nothing from outside."""
    root = fromstring(content)
    assert (root.tag, "font-family" in root.attrib) == (f"{SVG}svg", True)
    for element in root.iter():
        assert element.tag.removeprefix(SVG) in (
            *("svg", "title", "desc", "g", "path", "rect", "circle", "text", "tspan"),
        )
        assert not {"class", "style"} & set(element.attrib)
        assert not re.search(r"var\(|url\(|currentcolor", str(element.attrib), re.IGNORECASE)
    return " ".join("".join(text.itertext()) for text in root.iter(f"{SVG}text"))


def drawings_in(text):
    """The pictures that speak for themselves, as a bar in a table's cell does not."""
    return set(re.findall(r'<svg[^>]* aria-label="([^"]+)"', text))


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_every_chart_of_a_revision_and_of_its_editor_downloads(kind, analyst, pages, work):
    study = studies.create(analyst, kind.examples[-1].document)
    revision, browser = revisions.submit(analyst, study, None), pages(analyst)
    page = browser.get(revision.get_absolute_url()).text
    files = [browser.get(link).content for link in links_in(page)]
    described = {it.text for file in files for it in fromstring(file).iter(f"{SVG}desc")}
    assert described == set(map(unescape, drawings_in(page)))
    assert all("Revision 1" in words_in(file) for file in files)
    together = browser.get(f"/revisions/{revision.pk}/download/svg/").content
    assert list(members_of(together).values()) == files
    browser.get(study.get_absolute_url())
    work()
    links = links_in(browser.get(study.get_absolute_url()).text)
    assert {browser.get(link)["Content-Type"] for link in links} == {"image/svg+xml"}


def test_titles_and_the_legend_come_with_the_drawing(analyst, pages):
    revision = making.revision(analyst, "analytical/a5_calibration")
    page = pages(analyst).get(revision.get_absolute_url())
    plot = page.context["outcome"]["chart"]
    words = words_in(pages(analyst).get(links_in(page.text)[0]).content)
    wanted = [plot.x_title, plot.y_title, *(ink.label for ink in plot.legend)]
    assert len(wanted) > 3
    assert [text for text in wanted if text not in words] == []


def test_what_the_page_says_of_a_mark_comes_with_it(analyst, pages):
    revision = making.revision(analyst, "sampling/a1_lettuce_classical")
    link = links_in(pages(analyst).get(revision.get_absolute_url()).text)[0]
    words = words_in(pages(analyst).get(link).content)
    assert ("Between targets 51.6" in words, "The upright line marks" in words) == (True, True)


def test_the_fishbone_is_that_of_the_chosen_point(analyst, pages):
    revision = making.revision(analyst, "budgets/points_voltmeter")
    [link] = links_in(pages(analyst).get(f"{revision.get_absolute_url()}?point=1").text)
    assert revision.document["points"][1]["name"] in words_in(pages(analyst).get(link).content)


def test_a_users_text_stays_text(analyst, pages):
    document = reference.document(making.CADMIUM) | {"title": "<b>&amp;\x07</b>"}
    document["inputs"][0]["components"][0]["name"] = "<i>&\x0c\x01"
    study = studies.create(analyst, document)
    [file] = members_of(pages(analyst).get(f"/studies/{study.pk}/download/svg/").content).values()
    assert ("<b>&amp; </b>" in words_in(file), "<i>&" in words_in(file)) == (True, True)


def test_the_live_control_chart_downloads(analyst, pages):
    method = records.save(analyst, Method(), {"name": "Ammonium", "measurand": "Ammonium"})
    control = qc.control(analyst, method, qc.STEADY)
    [link] = links_in(pages(analyst).get(control.get_absolute_url()).text)
    words = words_in(pages(analyst).get(link).content)
    assert (control.name in words, "µg/L" in words) == (True, True)


def test_a_rules_zones_download_for_the_example_on_the_page(analyst, pages):
    rule = DecisionRule.objects.create(name="Plain", rule={"type": "simple_acceptance"})
    page = pages(analyst).get(rule.get_absolute_url())
    [link] = links_in(page.text)
    assert rule.name in words_in(pages(analyst).get(link).content)
    assert pages(analyst).get(f"{rule.get_absolute_url()}?name=other").status_code == 404
