import numpy as np
import pytest
from scipy import sparse

import nzframe as nz
from loader_helpers import edges, notes, refusal, weighted

AS_LABELS = {"columns": "source,target,label", "group": "Z5"}


@pytest.mark.parametrize("kind", [sparse.coo_array, sparse.coo_matrix])
@pytest.mark.parametrize("form", ["coo", "csr", "csc", "lil", "dok", "dia"])
def test_a_symmetric_matrix_has_one_edge_for_each_pair(kind, form):
    graph = nz.load(kind(np.array([[3, 5, 0], [5, 0, 0], [0, 0, 0]])).asformat(form))
    assert sorted((*sorted(edge[:2]), edge[2]) for edge in edges(graph)) == [(0, 0, 3), (0, 1, 5)]
    assert list(graph.vertices) == [0, 1, 2]


def test_unequal_opposite_entries_stay_apart_and_are_noted():
    matrix = sparse.csr_array([[0, 5], [6, 0]])
    assert weighted(matrix) == [(0, 1, 5), (1, 0, 6)]
    assert "walked both ways" in notes(matrix)


def test_stored_zeros_and_duplicates_are_noted_and_the_matrix_is_left_alone():
    matrix = sparse.coo_array(([0, 2, 3], ([0, 1, 1], [1, 2, 2])), shape=(3, 3))
    assert weighted(matrix) == [(0, 1, 0), (1, 2, 5)]
    assert "1 stored zero" in notes(matrix) and "added up" in notes(matrix)
    assert matrix.nnz == 3


def test_entries_may_be_labels_if_opposite_ones_are_inverse():
    assert edges(sparse.csr_array([[0, 1], [-1, 0]]), **AS_LABELS) == [(0, 1, 1, 1)]
    assert "not the inverse" in refusal(sparse.csr_array([[0, 1], [1, 0]]), **AS_LABELS)


@pytest.mark.parametrize(
    ("matrix", "complaint"),
    [
        (sparse.csr_array([[0, -1], [-1, 0]]), "entry [0, 1]: the length -1 is negative"),
        (sparse.csr_array([[0, np.nan], [0, 0]]), "entry [0, 1]: the length"),
        (sparse.csr_array((2, 3)), "square"),
        (np.eye(3), "dense array"),
    ],
)
def test_what_is_no_adjacency_matrix_is_refused(matrix, complaint):
    assert complaint in refusal(matrix)
