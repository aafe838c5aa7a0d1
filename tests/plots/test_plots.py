"""Plots show the mechanism, and keep users' text as text."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image
from sections import block, slope

import dlo
from dlo.output import replacing
from dlo.results.notice import Notice


def test_users_text_is_not_read_as_mathematics(tmp_path):
    name = r"_$\broken{$ <b>粘土</b>"
    region = {"material": name, "polygon": block().regions[0].polygon}
    model = block(
        title="<b>A & $B$</b>",
        materials={name: {"rigid": True, "unit_weight": 24}},
        regions=[region],
    )
    for ax in (model.plot(tmp_path / "a.svg"), dlo.solve(model).plot(tmp_path / "b.png")):
        texts = [text for text in ax.findobj(Text) if "$" in text.get_text()]
        assert [text.get_text()[:7] for text in texts] == ["<b>A & ", name[:7]]
        assert not any(text.get_parse_math() for text in texts)
    assert "<b>" not in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "kind", ["mechanism", "displaced", "convergence", "stress", "members", "flow_net"]
)
def test_every_picture_of_a_result_names_its_warnings(kind):
    result = dlo.load_result(Path(__file__).parents[1] / "files/format-1/result-0.2.0.json")
    warned = replace(result, warnings=(Notice("time_limit", ""),))
    title = warned.plot(kind=kind, ax=Figure().add_subplot()).get_title()
    assert title.endswith("Warnings: time ran out")


def test_lines_are_curved_and_weighted_on_the_callers_axes():
    result, ax = dlo.solve(slope()), Figure().add_subplot()
    assert result.plot(ax=ax) is ax
    (drawn,) = [c for c in ax.collections if isinstance(c, LineCollection) and c.get_zorder() == 5]
    assert max(map(len, drawn.get_segments())) > 8
    jumps = [np.hypot(line.slip, line.opening) for line in result.mechanism.slip_lines]
    assert (np.diff(np.array(drawn.get_linewidths())[np.argsort(jumps)]) >= 0).all()


def test_a_toppling_block_keeps_its_shape_and_its_hinge():
    ax = Figure().add_subplot()
    dlo.solve(block(1, 4, seismic={"direction": "right"})).plot(kind="displaced", ax=ax)
    (drawn,) = [c for c in ax.collections if isinstance(c, PathCollection)]
    corners = drawn.get_paths()[0].vertices[:-1]
    assert sorted(np.hypot(*(corners - [1, 0]).T)) == pytest.approx([0, 1, 4, 17**0.5], abs=1e-9)
    assert corners[:, 0].max() > 1.05


def test_the_gif_moves(tmp_path):
    dlo.solve(block(1, 4)).animate(tmp_path / "a.gif")
    with Image.open(tmp_path / "a.gif") as gif:
        assert gif.n_frames > 10


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "kept.txt"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
