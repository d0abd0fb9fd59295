"""A plugin's kernel means what it would in Python, whether or not it is compiled."""

import sys
import types

import numpy as np
import pytest

from nzframe import toolkit
from nzframe.toolkit import kernel, kernel_step

WEIGHTS = (1, 2)
TABLE = np.array([200, 100], np.uint8)
settings = types.ModuleType("settings")
settings.offset = 0
HERE = sys.modules[__name__]


@kernel_step
def weight(at, times=1):
    return times * WEIGHTS[at]


@kernel
def weigh(values):
    return values[0] * weight(0) + weight(1, 10) + TABLE[0] + TABLE[1] + settings.offset


def test_an_edit_to_anything_that_it_reads_takes_effect(every_route, monkeypatch):
    values = np.array([1000])
    monkeypatch.setattr(HERE, "TABLE", TABLE.copy())
    assert weigh(values, work=1) == 1320
    monkeypatch.setattr(HERE, "WEIGHTS", (3, 2))
    assert weigh(values, work=1) == 3320
    TABLE[1] = 101
    assert weigh(values, work=1) == 3321
    monkeypatch.setattr(settings, "offset", 4)
    assert weigh(values, work=1) == 3325
    monkeypatch.setattr(HERE, "weight", kernel_step(lambda at, times=1: 0))
    assert weigh(values, work=1) == 305


def test_closures_and_defaults(every_route):
    def scaling(factor, extras):
        @kernel_step
        def scaled(value):
            return factor * value

        @kernel
        def total(values, start=5, more=extras):
            return start + scaled(values[0]) + more[0]

        def change(new):
            nonlocal factor
            factor = new

        return total, change

    values = np.array([10])
    (twice, change), (thrice, _) = scaling(2, np.array([100])), scaling(3, np.array([200]))
    assert [twice(values, work=1), thrice(values, work=1)] == [125, 235]
    assert twice(values, 0, work=1) == 120
    change(7)
    assert twice(values, work=1) == 175


@kernel
def store(target, at, value):
    target[at] = value


@kernel(checked=False)
def store_unchecked(target, at, value):
    target[at] = value


@pytest.mark.parametrize("function", [store, store_unchecked])
def test_a_read_only_array_is_not_written(every_route, function):
    target = np.zeros(2, np.int64)
    function(target, 0, 1, work=1)
    target.flags.writeable = False
    with pytest.raises(TypeError, match="read-only"):
        function(target, 1, 1, work=1)
    assert target.tolist() == [1, 0]


@pytest.mark.parametrize(
    ("at", "value", "error"),
    [(3, 1, IndexError), (-4, 1, IndexError), (0, 256, ValueError), (0, 0.5, TypeError)],
)
def test_a_bad_store_raises(every_route, at, value, error):
    around = np.zeros(9, np.uint8)
    store(around[4:7], -1, 255, work=1)
    with pytest.raises(error):
        store(around[4:7], at, value, work=1)
    assert around.tolist() == [0, 0, 0, 0, 0, 0, 255, 0, 0]


def test_the_checked_mode_checks_an_unchecked_kernel(monkeypatch):
    monkeypatch.setattr("nzframe._compile.kernels.mode", "checked")
    around = np.zeros(4, np.int64)
    with pytest.raises(IndexError):
        store_unchecked(around[:2], 2, 1, work=1)
    assert not around.any()


@kernel
def ratio(matrix, pair):
    row, column = pair
    return (matrix[row, column] - matrix[0, matrix.shape[1] - 1]) / matrix[0, 0]


def test_arithmetic_is_pythons(every_route):
    assert ratio(np.array([[2, 9], [4, 1]], np.uint8), (1, np.uint8(0)), work=1) == -2.5
    single = np.array([[3, 0.1], [1, 1]], np.float32)
    assert ratio(single, (1, 0), work=1) == (1 - single[0, 1].item()) / 3
    with pytest.raises(ZeroDivisionError):
        ratio(np.zeros((2, 2), np.float32), (1, 0), work=1)


def test_a_step_can_be_reached_through_its_module(every_route):
    @kernel
    def root_of_last(parents):
        return toolkit.find_root(parents, len(parents) - 1)

    assert root_of_last(np.array([0, 0, 1, 2]), work=1) == 0


PRICES = {"tea": 3}


@pytest.mark.parametrize(
    ("function", "argument", "expected"),
    [
        (lambda values: PRICES["tea"] * values[0], np.array([2]), 6),
        (lambda values: len(values[1:]), np.zeros(3), 2),
        (lambda values: values[0], [4], 4),
        (lambda number: number + 1, 2**70, 2**70 + 1),
    ],
)
def test_what_cannot_be_compiled_stays_plain_with_one_warning(
    monkeypatch, function, argument, expected
):
    monkeypatch.setattr("nzframe._compile.kernels.mode", "always")
    plain = kernel(function)
    with pytest.warns(RuntimeWarning, match="stays plain Python") as caught:
        assert [plain(argument, work=1) for _ in range(2)] == [expected] * 2
    assert [warning.filename for warning in caught] == [__file__]
