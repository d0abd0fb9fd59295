"""Bad and hostile models get an InputError that names the line."""

import random

import pytest

import nzframe as nz


def dem(text, **options):
    return nz.loads(text, format="dem", **options)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("eror(0.1) D0", "Did you mean 'error'"),
        ("errors(0.1) D0", "'errors' is not an instruction"),
        ("QUBIT_COORDS(1, 1) 1", 'format="stim"'),
        ("error[oops(0.1) D0", "no closing ]"),
        ("error D0", "one probability"),
        ("error (0.1) D0", "right after its name"),
        ("error(0,1) D0", "one probability"),
        ("error() D0", "finite numbers"),
        ("error(nan) D0", "finite numbers"),
        ("error(1e) D0", "finite numbers"),
        ("error(0.1 D0", "finite numbers"),
        ("detector(1e999) D0", "finite numbers"),
        ("error(1.5) D0", "1.5 is not a probability"),
        ("error(-0.1) D0", "-0.1 is not a probability"),
        ("error(0.1)D0", "space is missing before 'D0'"),
        ("error(0.1) D0^D1", "space is missing"),
        ("error(0.1) D0 X1", "'X1' is out of place"),
        ("error(0.1) D-1", "'D-1' is out of place"),
        ("error(0.1) 5", "D and L targets"),
        ("error(0.1) ^ D0", "each side"),
        ("error(0.1) D0 ^", "each side"),
        ("error(0.1) D0 ^ ^ D1", "each side"),
        ("detector L0", "D targets"),
        ("detector(1)", "D targets"),
        ("logical_observable D0", "L targets"),
        ("logical_observable(1) L0", "no arguments"),
        ("shift_detectors -1", "one whole number"),
        ("shift_detectors 1 2", "one whole number"),
        ("repeat 2", "must follow the count"),
        ("repeat 2.5 {", "must follow the count"),
        ("repeat 2 {", "never closed"),
        ("}", "closes no repeat"),
        ("error(0.1) L100000", "L99999"),
        ("error(0.1) D" + "9" * 40, "limit of 200,000,000 vertices"),
    ],
)
def test_a_bad_line_is_named(line, words):
    with pytest.raises(nz.InputError, match="^line 3: ") as refusal:
        dem(f"# a comment\nerror(0.1) D0\n{line}\nerror(0.1) D1")
    assert words in str(refusal.value)


def test_lines_are_counted_through_a_long_file():
    with pytest.raises(nz.InputError, match="^line 40001: "):
        dem("error(0.125) D10 D11\n" * 40_000 + "oops")


@pytest.mark.parametrize("start", ["# ", "error(0.1)", "error["])
def test_an_endless_line_is_refused(start):
    with pytest.raises(nz.InputError, match="^line 2: it is longer than"):
        dem(f"\n{start}" + " D1" * nz.limits.LINE_LENGTH)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("repeat 300000000 {\nerror(0.1) D0\nshift_detectors 1\n}", "line 1: .*300,000,000 edges"),
        ("repeat 9 {\nrepeat 99999999 {\nerror(0.1) L0\n}\n}", "line 2: .*edges, and the limit"),
        ("repeat 999999999999999999999 {\n" * 2000 + "error(0.1) D0" + "\n}" * 2000, "10\\^15"),
        ("repeat 300000 {\nerror(0.1) D0\nshift_detectors 1000\n}", "line 2: .*vertices"),
        ("repeat 99999999 {\ndetector(1) D0 D1 D2\nshift_detectors 1\n}", "declarations"),
    ],
    ids=["long", "nested", "deep", "far", "declarations"],
)
def test_a_repeat_past_a_limit_is_refused_before_it_is_expanded(text, words):
    with pytest.raises(nz.InputError, match=words):
        dem(text)


@pytest.mark.parametrize(
    "idle",
    [
        "repeat 99999999999999999 {\n" * 500 + "shift_detectors(1e300) 7" + "\n}" * 500,
        "repeat 0 {\nrepeat 99999999999999 {\nerror(0.1) D0\nshift_detectors 1\n}\n}",
        "repeat 99999999999999 {\nerror(0) D0\nerror(0.1) D0 D1 D2\n}",
    ],
    ids=["shifts", "never", "left out"],
)
def test_a_vast_repeat_that_makes_no_edges_is_harmless(idle):
    graph = dem(f"error(0.1) D0\ndetector(1) D0\n{idle}\nerror(0.1) L0")
    assert list(graph.edge_names) == ["D0", "L0"]


def test_a_repeat_that_outgrows_memory_is_refused(monkeypatch):
    machine = {"SC_PHYS_PAGES": 2**16, "SC_PAGE_SIZE": 4096}
    monkeypatch.setattr("os.sysconf", machine.get, raising=False)
    with pytest.raises(nz.InputError, match="5,000,000 edges .* more memory"):
        dem("repeat 5000000 {\nerror(0.1) D0 D1\nshift_detectors 1\n}")


def test_split_refuses_a_piece_that_is_still_too_large():
    with pytest.raises(nz.InputError, match="^line 2: .*3 detectors.*merge"):
        dem("error(0.1) D0 ^ D1\nerror(0.1) D0 ^ D1 D2 D3", hyperedges="split")


def test_only_likelihood_refuses_a_probability_above_a_half():
    text = "error(0.5) D0\nerror(0.6) D0 L0"
    assert len(dem(text).edges) == 2
    with pytest.raises(nz.InputError, match="^line 2: the probability 0.6 is above 0.5"):
        dem(text, length="likelihood")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"hyperedges": "splt"}, "Did you mean 'split'"),
        ({"hyperedges": True}, '"merge" or "split"'),
        ({"length": "weight"}, '"likelihood"'),
        ({"observable": 2}, "L0 to L1"),
        ({"observable": -1}, "one observable"),
        ({"observable": True}, "one observable"),
        ({"observable": 0.5}, "one observable"),
        ({"group": "Z2"}, "no option 'group'"),
    ],
)
def test_a_bad_option_is_refused(options, words):
    with pytest.raises(nz.InputError, match=words):
        dem("error(0.1) D0 L1", **options)


def test_any_text_gives_a_graph_or_an_input_error():
    lines = ["error(0.1) D0 D1", "error[t](1e-3) D1 ^ D2 L0", "detector(1, 2) D0", "error(.5) L1"]
    lines += ["shift_detectors(1e308, -1) 2", "repeat 3 {\nerror(0.2) D0\nshift_detectors 1\n}"]
    scraps = [*"()[]{}^#,.-+eDL \t\n\r\0é²٣\ud800", "9" * 30, "e-999", "e999", "repeat 0 {", ""]
    rng = random.Random(0)
    loaded = 0
    for _ in range(2000):
        text = "\n".join(rng.choices(lines, k=rng.randint(1, 5)))
        for _ in range(rng.randint(1, 3)):
            at = rng.randint(0, len(text))
            text = text[:at] + rng.choice(scraps) + text[at + rng.randrange(3) :]
        try:
            graph = dem(text, hyperedges=rng.choice(["skip", "split"]), length="likelihood")
        except nz.InputError:
            continue
        loaded += 1
        assert graph.vertices[-1] == "boundary"
    assert 20 < loaded < 1000
