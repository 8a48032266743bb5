"""Reading tables of strengths from Python."""

from pathlib import Path

import pytest

import weibullkit as wk

DATA = Path(__file__).parents[1] / "input/data/strengths"


def test_a_wide_table_is_read_and_fitted():
    data = wk.read_strengths(DATA / "wide.csv", wide=True)
    assert data.groups[:2] == ["glazed", "polished"]
    assert (data.failed, data.counts, data.lower, data.origins) == (None, None, None, None)
    shapes = [group.shape.value for group in data.fit(apart=True, intervals="none").groups]
    assert shapes == pytest.approx([12.7446, 14.8987], rel=1e-5)


def test_origins_and_survivors():
    data = wk.read_strengths(DATA / "suspended-group.csv", origin=2)
    assert data.origins == ["shock"] * 3 + ["wear"] * 3 + [None] * 3
    assert data.failed.tolist() == [True] * 6 + [False] * 3


def test_intervals_and_counts():
    data = wk.read_strengths(DATA / "intervals.csv")
    assert data.lower.tolist() == [0, 100, 200, 400]
    assert data.values.tolist() == [100, 200, 400, 400]
    assert data.counts.tolist() == [2, 5, 9, 6]


def test_a_question_names_the_keyword_that_settles_it():
    with pytest.raises(wk.InputError, match='count = "n"'):
        wk.read_strengths(DATA / "count-n.csv")
    assert wk.read_strengths(DATA / "count-n.csv", count="n").counts.sum() == 79
    with pytest.raises(wk.InputError, match="did you mean 'column'"):
        wk.read_strengths(DATA / "count-n.csv", colum="n")


def test_what_was_left_out_is_a_warning():
    with pytest.warns(wk.ResultWarning, match=r"\(lines 11, 12\).* skip_lines = \[\]"):
        data = wk.read_strengths(DATA / "summary.csv")
    assert (len(data.values), data.unit) == (8, "MPa")
    assert len(wk.read_strengths(DATA / "summary.csv", last_line=5).values) == 4


def test_the_options_of_a_table(tmp_path):
    path = tmp_path / "bars.txt"
    path.write_bytes("Wytrzymałość|x\n1,234|1\n1,310|2\n".encode("cp1250"))
    data = wk.read_strengths(path, encoding="cp1250", decimal="comma", separator="bar", header=1, column=1)
    assert (data.column, data.values.tolist()) == ("Wytrzymałość", [1.234, 1.31])


def test_keywords_choose_the_rows(tmp_path):
    path = tmp_path / "bars.csv"
    path.write_text("lot,T,x\nA,20,400\nA,20,410\nB,20,420\nA,90,430\nA,90,700\nC,90,450\nA,20,460\n")
    data = wk.read_strengths(
        path, column="x", group=["lot", 2], where=["lot=A,B"], stop_at=700, first_line=3, last_line=7
    )
    assert data.values.tolist() == [410, 420, 430, 700]
    assert data.groups == ["A, 20", "B, 20", "A, 90", "A, 90"]
    assert data.failed.tolist() == [True, True, True, False]
    for skipped, values in (([], [430, 700, 450]), ([6], [430, 450])):
        data = wk.read_strengths(path, column="x", group="none", where="T=90", skip_lines=skipped)
        assert data.values.tolist() == values
