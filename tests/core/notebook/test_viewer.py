"""The drawing that moves, in a real browser."""

import json
import re

import networkx as nx
import numpy as np
import pytest
import stim
import trimesh
from playwright.sync_api import expect

import nzframe as nz
from lab import Notebook, model_in, serving
from oracles import grid

NASTY = [
    "</script><script>alert(1)</script>",
    "' onload='alert(2)",
    '"><img src=x onerror=alert(3)>',
]
ROAD = "edges = [(at, at + 1, 7, at == 30) for at in range(60)]"
CELLS = [
    "%load_ext nzframe",
    f"import nzframe as nz\n{ROAD}\nnames = dict(zip([0, 1, 60], {NASTY!r}))\n"
    "edges = [(names.get(a, a), names.get(b, b), n, int(g)) for a, b, n, g in edges]\n"
    "road = nz.Graph.from_edges(edges, 'Z2')\nnz.shortest_path(road, names[0], names[60])",
    "%nzpath 2 59 --graph road --top 2",
]


def line(names=(), size=61):
    """A straight road, which the viewer lays from its left to its right."""
    vertices = [*names, *range(len(names), size)]
    edges = np.arange(size - 1), np.arange(1, size), [7] * (size - 1), ["s r"] * (size - 1)
    places = np.stack([np.arange(size), np.zeros(size)], axis=1)
    return nz.Graph.from_arrays(*edges, "D4", vertices=vertices, coordinates=places)


def ring(around=40):
    return nz.load(trimesh.creation.torus(3, 1, major_sections=around, minor_sections=around // 2))


class Page:
    def __init__(self, browser, shown, folder, **looks):
        self.page, self.events = browser.new_page(**looks), []
        for event in "request", "dialog", "pageerror":
            self.page.on(event, self.events.append)
        shown.to_html(folder / "page.html")
        self.page.goto((folder / "page.html").as_uri())
        self.frame = self.page.frame_locator("iframe")
        self.canvas = self.frame.locator("canvas")

    def picture(self):
        """Wait for the picture to settle, and return it."""
        pictures = []
        while len(pictures) < 2 or pictures[-1] != pictures[-2] or len(pictures[-1]) < 5000:
            assert len(pictures) < 100
            self.page.wait_for_timeout(200)
            pictures.append(self.canvas.evaluate("canvas => canvas.toDataURL()"))
        return pictures[-1]

    def move_to(self, across, down=0.5):
        box = self.canvas.bounding_box()
        self.page.mouse.move(box["x"] + across * box["width"], box["y"] + down * box["height"])


@pytest.mark.parametrize("make", [line, ring])
def test_dragging_zooming_and_fitting_change_the_picture(browser, tmp_path, make):
    graph = make()
    view = Page(browser, nz.shortest_path(graph, 1, 4, parity="odd"), tmp_path)
    mouse, whole = view.page.mouse, view.picture()
    view.move_to(0.5)
    mouse.wheel(0, -300)
    assert view.picture() == whole
    view.canvas.click()
    view.move_to(0.5)
    mouse.wheel(0, -300)
    zoomed = view.picture()
    mouse.down()
    view.move_to(0.6, 0.6)
    mouse.up()
    dragged = view.picture()
    view.page.keyboard.press("a")
    fitted = view.picture()
    view.frame.get_by_role("button", name="Whole").click()
    assert len({whole, zoomed, dragged, fitted}) == 4 and view.picture() != fitted
    assert len(view.events) == 1


def test_the_page_scrolls_until_the_drawing_is_clicked(browser, tmp_path):
    view = Page(browser, line(), tmp_path, viewport={"width": 520, "height": 500})
    view.picture()
    view.move_to(0.5, 0.3)
    view.page.mouse.wheel(0, 100)
    view.page.wait_for_function("() => scrollY > 0")
    assert view.page.evaluate("document.documentElement.scrollWidth") <= 520


def test_hover_names_what_is_there_and_names_stay_text(browser, tmp_path):
    view = Page(browser, nz.shortest_path(line(NASTY, 4), NASTY[0], 3), tmp_path)
    view.picture()
    for across, text in (0.05, NASTY[0]), (0.35, NASTY[1]), (0.65, NASTY[2]):
        view.move_to(across)
        expect(view.frame.get_by_role("tooltip")).to_have_text(text)
    view.move_to(0.8)
    expect(view.frame.get_by_role("tooltip")).to_contain_text("→ 3, length 7, label s r = r³ s")
    assert len(view.events) == 1 and view.page.locator("script, img").count() == 0
    reach = "() => { try { return parent.document.title } catch (error) { return error.name } }"
    assert view.page.frames[1].evaluate(reach) == "SecurityError"


def test_it_follows_the_theme_and_gives_way_to_the_svg(browser, tmp_path):
    view = Page(browser, nz.shortest_cycle(ring()), tmp_path)
    light = view.picture()
    view.page.emulate_media(color_scheme="dark")
    assert view.picture() != light
    expect(view.page.locator(".nz-still")).to_be_hidden()
    view.page.emulate_media(media="print")
    expect(view.page.locator(".nz-still > svg")).to_be_visible()
    still = Page(browser, nz.shortest_cycle(ring()), tmp_path, java_script_enabled=False)
    expect(still.page.locator(".nz-still > svg")).to_be_visible()


def test_in_jupyterlab(browser, tmp_path):
    with serving(tmp_path) as server:
        notebook, dialogs = Notebook(browser, server, tmp_path / "live.ipynb", CELLS), []
        notebook.page.on("dialog", dialogs.append)
        notebook.command("notebook:run-all-cells")
        for index in 1, 2:
            frame = notebook.cell(index).frame_locator("iframe")
            expect(frame.locator("#legend")).to_contain_text("length")
        expect(notebook.cell(1)).to_contain_text(NASTY[2], use_inner_text=True)
        assert notebook.cell(2).locator("iframe").bounding_box()["width"] > 800
        notebook.cell(2).get_by_role("button", name="Show", exact=True).press("Enter")
        expect(notebook.cell(2).frame_locator("iframe").locator("#legend")).to_contain_text("found")
        assert not dialogs and not notebook.page.locator("img[onerror]").count()
        assert all(url.startswith((server[0], "data:", "blob:")) for url in notebook.requests)


@pytest.mark.parametrize(
    "ask",
    [
        lambda: nz.shortest_cycle(ring(240)),
        lambda: nz.shortest_path(grid(130), 0, 9000),
        lambda: nz.shortest_path(nz.load(nx.gnm_random_graph(900, 40_000, 1)), 0, 1, parity="even"),
    ],
)
def test_the_background_is_simplified_and_the_answer_is_not(ask):
    result = ask()
    output = result._repr_html_()
    model = model_in(output)
    assert len(json.dumps(output)) < 300_000
    assert re.search("simplified|sample|nearest", " ".join(model["captions"]))
    drawn = [layer["edges"] for layer in model["layers"] if layer["colour"] == model["accent"]]
    assert {model["numbers"][edge] for edges in drawn for edge in edges} == set(result.edges)


def test_a_codes_boundary_is_no_hub():
    circuit = stim.Circuit.generated(
        "surface_code:rotated_memory_x", distance=5, rounds=5, after_clifford_depolarization=0.01
    )
    model = model_in(nz.shortest_cycle(nz.load(circuit)).to_html())
    degrees = np.bincount(model["tails"] + model["heads"])
    stubs = [
        degree for degree, name in zip(degrees, model["names"], strict=True) if name == "boundary"
    ]
    assert model["isSolid"] and len(stubs) > 20 and set(stubs) == {1}


@pytest.mark.parametrize("text", ["a a", "a b 0\nc d 0", "a b\nb c\nc a\nx y"])
def test_awkward_graphs_have_finite_places(text):
    for graph in (
        nz.loads(text),
        nz.loads("\n".join(re.sub("[a-z]", rf"\g<0>{n}", text) for n in range(70))),
    ):
        model = model_in(graph.to_html())
        assert np.isfinite([model["x"], model["y"]]).all() and len(model["x"]) == len(
            graph.vertices
        )
