from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import correlate

import inkbench as ib
from inkbench.nets import Layer, Network, check_gradients, cross_entropy, sliding_windows
from inkbench.nets.layers import ACTIVATIONS, Activation
from inkbench.nets.optimizers import Adam, Momentum

TARGETS = np.array([0, 2, 1, 2])


def small_network(activation, convolved=(True, True)):
    rng = np.random.default_rng(0)

    def layer(inputs, neurons, windows=None, activation=activation):
        made = Layer.random(inputs, neurons, activation, rng, windows)
        return replace(made, bias=rng.normal(0, 0.3, neurons).astype(np.float32))

    path = [layer(2, 3, sliding_windows((7,), 5)), layer(3, 4, sliding_windows((7,), 3, 2))]
    maps = [layer(2, 3, sliding_windows((3, 3), 3, 2))]
    width = (16 if convolved[0] else 14) + (12 if convolved[1] else 18)
    head = [layer(width, 6), layer(6, 3, activation="linear")]
    inputs = [rng.normal(size=(4, 14)), rng.normal(size=(4, 18))]
    return Network([path * convolved[0], maps * convolved[1]], head), inputs


@pytest.mark.parametrize("convolved", [(True, True), (True, False), (False, True), (False, False)])
@pytest.mark.parametrize("activation", ACTIVATIONS)
def test_gradients_agree_with_central_differences(activation, convolved):
    assert check_gradients(*small_network(activation, convolved), TARGETS, each=20) < 1e-7


def test_the_gradient_check_catches_a_wrong_slope(monkeypatch):
    monkeypatch.setitem(ACTIVATIONS, "tanh", Activation(np.tanh, lambda y, d: d * (1 - y)))
    assert check_gradients(*small_network("tanh"), TARGETS) > 1e-3


def test_gradients_hold_under_dropout_and_smoothing():
    network, inputs = small_network("tanh")
    network = network.copy(np.float64)

    def run():
        scores, record = network.forward(inputs, 0.4, np.random.default_rng(1))
        return *cross_entropy(scores, TARGETS, 0.1), record

    loss, d_scores, record = run()
    gradients, _ = network.backward(inputs, record, d_scores)
    for array, gradient in zip(network.parameters, gradients, strict=True):
        array.flat[1] += 1e-7
        assert (run()[0] - loss) / 1e-7 == pytest.approx(gradient.flat[1], abs=1e-5)
        array.flat[1] -= 1e-7


@pytest.mark.parametrize(("shape", "size", "stride"), [((9,), 5, 1), ((8,), 3, 2), ((5, 4), 3, 2)])
def test_a_convolution_agrees_with_scipy(shape, size, stride):
    rng = np.random.default_rng(0)
    layer = Layer.random(2, 1, "linear", rng, sliding_windows(shape, size, stride))
    signal = rng.normal(size=(*shape, 2)).astype(np.float32)
    weights = layer.weights.reshape(*[size] * len(shape), 2)
    expected = sum(correlate(signal[..., c], weights[..., c], "same") for c in range(2))
    expected = expected[(slice(None, None, stride),) * len(shape)]
    np.testing.assert_allclose(
        layer.forward(signal.reshape(1, -1))[0][0], expected.ravel(), atol=1e-5
    )


def test_a_window_outside_the_input_is_refused():
    layer = Layer.random(1, 1, "relu", np.random.default_rng(0), sliding_windows((9,), 3))
    with pytest.raises(ib.InkError, match="beyond"):
        layer.forward(np.zeros((1, 4), np.float32))


def test_momentum_and_weight_decay_by_hand():
    weights, bias = np.ones((1, 1), np.float32), np.ones(1, np.float32)
    optimizer = Momentum([weights, bias], momentum=0.5, weight_decay=1.0)
    for _ in range(2):
        optimizer.step([np.full((1, 1), 2.0), np.full(1, 2.0)], rate=0.1)
    assert weights.item() == pytest.approx(1 - 0.3 - (0.15 + 0.27))
    assert bias.item() == pytest.approx(1 - 0.2 - (0.1 + 0.2))


def test_adam_steps_by_its_rate_whatever_the_size_of_a_steady_gradient():
    weights = np.zeros((1, 3), np.float32)
    optimizer = Adam([weights], momentum=0.9, weight_decay=0.0)
    for _ in range(3):
        optimizer.step([np.array([[1e-3, -50, 0]], np.float32)], rate=0.1)
    np.testing.assert_allclose(weights, [[-0.3, 0.3, 0]], atol=1e-4)
