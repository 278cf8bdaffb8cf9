"""The root finder and the thinning of lines."""

import math

import numpy as np
import pytest

from springcad.core.polyline import corners
from springcad.core.roots import NoRootError, find_root


@pytest.mark.parametrize(
    ("function", "root", "most_calls"),
    [
        (lambda x: 3 * x - 1, 1 / 3, 5),
        (lambda x: math.cos(x), math.pi / 2, 12),
        (lambda x: math.exp(20 * x) - 2, math.log(2) / 20, 25),
        (lambda x: 1.0 if x > 0.7 else -1.0, 0.7, 50),
        (lambda x: x, 0.0, 2),
    ],
)
def test_a_root_is_found_in_few_steps(function, root, most_calls):
    calls = []
    found = find_root(lambda x: calls.append(x) or function(x), 0.0, 3.0)
    assert found == pytest.approx(root, abs=1e-11)
    assert type(found) is float and len(calls) <= most_calls


def test_each_entry_of_an_array_has_its_own_root():
    squares = np.array([0.0, 1e-6, 2.0, 49.0, 100.0])
    found = find_root(lambda x: squares - x * x, np.zeros(5), np.full(5, 10.0))
    assert found == pytest.approx(np.sqrt(squares), abs=1e-10)


@pytest.mark.parametrize("function", [lambda x: x + 1, lambda x: x - 1 if x in (0, 3) else math.nan])
def test_no_root_is_an_error(function):
    with pytest.raises(NoRootError):
        find_root(function, 0.0, 3.0)


def test_a_line_keeps_the_point_at_which_it_turns_back():
    assert corners(np.array([[0, 0], [1, 0], [3, 0], [2, 0]]), 0.1).tolist() == [0, 2, 3]
