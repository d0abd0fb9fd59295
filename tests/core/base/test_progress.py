"""Long work comes in pieces: they show progress, can be interrupted, and change no answer."""

import io
import itertools
import types
from concurrent.futures import ThreadPoolExecutor

import pytest

import nzframe as nz
from nzframe._base import progress as _progress
from oracles import grid

PIECE_SIZES = [
    "nzframe._proofs.paths._PIECE",
    "nzframe._groups.routes._PIECE",
    "nzframe._search.blocks._PIECE",
    "nzframe._search.dijkstra._PIECE",
    "nzframe._search.forest._PIECE",
    "nzframe._search.network._PIECE",
    "nzframe._base.pieces._TURNS_IN_PIECE",
    "nzframe_solvers._fastsup._PIECE",
]


def proved_detour(graph):
    tree_label = nz.dual_lp(graph, 0).tree_label(20)
    result = nz.shortest_path(graph, 0, 20, avoid=tree_label)
    return result.edges, result.verify()


#: Each query, and a stage of it that must report progress.
QUERIES = {
    "all targets": (lambda g: nz.shortest_paths(g, 0).lengths.tolist(), "Shrinking blossoms"),
    "verify": (proved_detour, "Checking the dual solution"),
    "cycle": (lambda g: nz.shortest_cycle(g).edges, "Growing a spanning forest"),
    "even cycle": (lambda g: nz.shortest_cycle(g, parity="even").edges, "even cycles"),
    "closed walk": (lambda g: nz.shortest_closed_walk(g, 0).edges, "Labelling the tree"),
    "feasibility": (lambda g: nz.has_nonzero_path(g, 0, 1), "Searching depth first"),
    "matrix": (lambda g: nz.distance_matrix(g, [0, 9]).tolist(), "Solving from each source"),
}


def cut_small(monkeypatch, size=5):
    for name in PIECE_SIZES:
        monkeypatch.setattr(name, size)


@pytest.fixture
def on_terminal(monkeypatch):
    """Return what a call writes to a terminal, on a clock where each reading takes 0.1 s."""
    ticks = itertools.count(1, 0.1)
    monkeypatch.setattr(_progress, "time", types.SimpleNamespace(monotonic=lambda: next(ticks)))
    monkeypatch.setattr(_progress, "_shown", True)

    def written_by(call, *arguments, isatty=True):
        screen = io.StringIO()
        screen.isatty = lambda: isatty
        with monkeypatch.context() as patch:
            patch.setattr("sys.stderr", screen)
            call(*arguments)
        return screen.getvalue()

    return written_by


@pytest.mark.parametrize("spec", ["Z2", "F2", "S4", "GL(2,3)"])
def test_the_size_of_the_pieces_changes_no_answer(every_route, monkeypatch, spec):
    def answers():
        graph = grid(7, spec=spec, labelled=0.2)
        return {name: query(graph) for name, (query, _) in QUERIES.items()}

    expected = answers()
    for size in 1, 5, 23:
        cut_small(monkeypatch, size)
        assert answers() == expected


@pytest.mark.parametrize("name", QUERIES)
def test_an_interrupt_between_any_two_pieces_leaves_the_graph_usable(monkeypatch, name):
    query, _ = QUERIES[name]
    expected = query(grid(5, spec="F2"))
    cut_small(monkeypatch, 11)
    monkeypatch.setattr("nzframe._compile.kernels.mode", "never")
    reports = itertools.count()

    def advance(bar, amount):
        if next(reports) == fatal:
            raise KeyboardInterrupt

    monkeypatch.setattr(_progress._Bar, "_advance", advance)
    fatal = None
    query(grid(5, spec="F2"))
    total = next(reports)
    assert total > 5
    for fatal in range(0, total, 1 + total // 60):  # noqa: B007
        graph, reports = grid(5, spec="F2"), itertools.count()
        with pytest.raises(KeyboardInterrupt):
            query(graph)
        assert query(graph) == expected


@pytest.mark.parametrize("name", QUERIES)
def test_long_work_names_its_stage(monkeypatch, on_terminal, name):
    query, stage = QUERIES[name]
    cut_small(monkeypatch)
    monkeypatch.setattr(_progress, "_DELAY", 0)
    # A bar inside another gives way to it, so here each outer one is opened first.
    enter = _progress._Bar.__enter__
    monkeypatch.setattr(_progress._Bar, "__enter__", lambda bar: (bar._advance(0), enter(bar))[1])
    assert stage in on_terminal(query, grid(6, spec="F2"))


def test_short_work_shows_nothing_but_short_stages_add_up(on_terminal):
    def stages(count):
        for number in range(count):
            with _progress.progress(f"stage {number}", 1) as advance:
                advance(1)

    assert on_terminal(stages, 20) == ""
    assert on_terminal(_progress.in_stages()(stages), 3) == ""
    assert "stage 19" in on_terminal(_progress.in_stages()(stages), 20)


def test_progress_is_for_terminals_and_can_be_silenced(monkeypatch, on_terminal):
    cut_small(monkeypatch)
    monkeypatch.setattr("nzframe._compile.kernels.mode", "never")
    query = nz.shortest_paths, grid(8), 0
    assert "Shrinking blossoms" in on_terminal(*query)
    assert on_terminal(*query, isatty=False) == ""
    with _progress.muted():
        assert on_terminal(*query) == ""
    nz.show_progress(False)
    assert on_terminal(*query) == ""


def test_silence_reaches_the_threads(monkeypatch, scratch_registry):
    monkeypatch.setattr(_progress, "_shown", True)
    spoken = []

    def talkative(tree):
        spoken.append(_progress.announce("Solving."))
        return nz._queries.run.solver_named("fastsup").solve(tree)

    nz.register(nz.SolverStrategy("talkative", talkative))
    with ThreadPoolExecutor(2) as pool, _progress.muted():
        nz.distance_matrix(grid(4), [0, 1], pool, solver="talkative")
    assert spoken == [False, False]


def test_a_notebook_gets_progress_on_its_ordinary_output(monkeypatch, capsys):
    in_kernel = type("OutStream", (io.StringIO,), {"__module__": "ipykernel.iostream"})()
    monkeypatch.setattr("sys.stderr", in_kernel)
    monkeypatch.setattr(_progress, "_shown", True)
    monkeypatch.setattr(_progress, "_DELAY", 0)
    nz.distance_matrix(grid(3), [0])
    assert "Solving from each source" in capsys.readouterr().out
    assert in_kernel.getvalue() == ""
