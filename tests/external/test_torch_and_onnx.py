"""The only tests that import PyTorch, which is slow to load."""

import json
import sys
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
import pytest

import inkbench as ib
from inkbench.external import export_onnx, ink_images, padded_points
from support.shapes import SHAPES

RELEASED = Path(__file__).parents[1] / "released" / "0.2"


def test_a_pytorch_module_answers_as_it_does_itself_and_keeps_its_mode(toy):
    import torch

    from inkwidgets import Workbench

    torch.manual_seed(0)
    layers = torch.nn.Conv2d(1, 2, 5), torch.nn.Dropout(0.5), torch.nn.Flatten()
    net = torch.nn.Sequential(*layers, torch.nn.Linear(2 * 28 * 28, 3)).double()
    model = ib.wrap(net, ["z", "x", "y"], inputs="image", outputs="scores")
    answers = model.predict_proba(toy.inks)
    assert (net.training, layers[1].training) == (True, True)
    own = net.eval()(torch.tensor(ink_images(toy.inks)).double()).softmax(1).detach().numpy()
    assert answers == pytest.approx(own[:, [1, 2, 0]])
    bench = Workbench(SHAPES["7"], model, data=toy, tab="Why")
    assert (len(bench.candidates), bench.error, bench.view.error) == (3, "", "")

    class Summing(torch.nn.Module):
        def forward(self, points, lengths):
            return points[..., :2].sum(1) / lengths[:, None], None

    def with_lengths(inks):
        return padded_points(inks, normalize=False), np.array([len(x.points) for x in inks])

    assert ib.wrap(Summing(), "xy", inputs=with_lengths).predict([[[(1, 5), (3, 4)]]])[0] == "y"
    with pytest.raises(ib.InkError, match="say what the PyTorch module reads"):
        ib.wrap(net, "xyz")
    with pytest.raises(ib.InkError, match=r"Sequential failed on sample 0.*RuntimeError"):
        ib.wrap(net, "xyz", inputs="points").predict(toy.inks)


@pytest.mark.parametrize("batch", [1, 4, "any"])
def test_someone_elses_onnx_file(batch, toy, tmp_path):
    helper, weights = onnx.helper, np.random.default_rng(0).normal(size=(192, 3))
    graph = helper.make_graph(
        [helper.make_node("MatMul", ["x", "w"], ["y"])],
        "theirs",
        [helper.make_tensor_value_info("x", onnx.TensorProto.DOUBLE, [batch, 192])],
        [helper.make_tensor_value_info("y", onnx.TensorProto.DOUBLE, [batch, 3])],
        [onnx.numpy_helper.from_array(weights, "w")],
    )
    file = tmp_path / "theirs.onnx"
    onnx.save(
        helper.make_model(graph, ir_version=8, opset_imports=[helper.make_opsetid("", 17)]), file
    )
    scores = ib.wrap(file, "abc", inputs="points", outputs="scores").class_scores(toy.inks[:7])
    assert scores == pytest.approx(padded_points(toy.inks[:7]).reshape(7, -1) @ weights)
    with pytest.raises(ib.InkError, match=r"reads x \[.*192\]. Say how"):
        ib.wrap(file, "abc")


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("mlp", {"preset": "thoma", "layers": (8,), "feature_share": 0.5}),
        ("mlp", {"activation": "step", "layers": (8,), "points": 0}),
        (
            "tdnn",
            {"filters": (4, 4), "map_filters": (3, 3), "activation": "softmax", "layers": (8,)},
        ),
    ],
)
def test_an_export_answers_as_the_network_does(name, options, toy, tmp_path):
    model = ib.make(name, epochs=2, **options).fit(toy.inks, toy.labels).only(["7", "0", "="])
    assert export_onnx(model, tmp_path / "net.onnx") < 1e-4
    again = ib.wrap(tmp_path / "net.onnx")
    assert again.classes_.tolist() == ["0", "7", "="]
    assert again.predict_proba(toy.inks) == pytest.approx(model.predict_proba(toy.inks), abs=1e-4)


def test_the_bundled_network_exports_with_its_preprocessing_stated(toy, tmp_path):
    model = ib.load("math/tdnn")
    export_onnx(model, tmp_path / "net.onnx")
    again = ib.wrap(tmp_path / "net.onnx")
    assert again.predict_proba(toy.inks) == pytest.approx(model.predict_proba(toy.inks), abs=1e-4)
    metadata = onnxruntime.InferenceSession(tmp_path / "net.onnx").get_modelmeta()
    stated = json.loads(metadata.custom_metadata_map["inkbench"])
    assert "preprocess/size" in [entry["stage"] for entry in stated["stages"]]
    with pytest.raises(ib.InkError, match="such as tdnn"):
        export_onnx(ib.load("math"), tmp_path / "whole.onnx")
    with pytest.raises(ib.InkError, match="taught"):
        export_onnx(model.teach([SHAPES["7"]], ["new"]), tmp_path / "taught.onnx")


def test_a_released_export_still_opens():
    assert ib.wrap(RELEASED / "mlp.onnx").predict(SHAPES.values()).tolist() == list(SHAPES)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "onnxruntime", None)
    with pytest.raises(ib.InkError, match=r"inkbench\[onnx\]"):
        ib.wrap(RELEASED / "mlp.onnx")
