"""An epoch of ``tdnn`` beside the same network in PyTorch, and the time to teach ``math``.

PyTorch gets its inputs ready made. Our epoch also distorts each ink and computes its features.
"""

import time

import numpy as np
import torch
from measuring import crohme, seconds, table
from torch import nn

import inkbench as ib
from inkbench._support.kernels import thread_count
from inkbench.nets import watch_training

SAMPLES, EPOCHS, BATCH = 20_000, 4, 128


class Twin(nn.Module):
    def __init__(self, network, dropout):
        super().__init__()
        path, head, self.channels = [], [], None
        for layer in network.branches[0]:
            size, stride = layer.windows.shape[1], layer.windows[1, -1] - layer.windows[0, -1]
            reads = len(layer.weights) // size
            self.channels = self.channels or reads
            path += [nn.Conv1d(reads, len(layer.bias), size, stride, size // 2), nn.ReLU(True)]
        for depth, layer in enumerate(network.head):
            share = dropout if depth else dropout / 2
            head += [nn.Dropout(share), nn.Linear(*layer.weights.shape), nn.ReLU(True)]
        self.path, self.head = nn.Sequential(*path), nn.Sequential(*head[:-1])

    def forward(self, path, *others):
        steps = path.reshape(len(path), -1, self.channels).transpose(1, 2)
        return self.head(torch.cat([self.path(steps).flatten(1), *others], dim=1))


def ours(data):
    ends, model = [], ib.make("tdnn", epochs=EPOCHS, batch_size=BATCH, validation=0.0)
    with watch_training(lambda _: ends.append(time.perf_counter())):
        model.fit(data.inks, data.labels)
    return model, np.diff(ends).min()


def theirs(model, data):
    settings, twin = model.settings_, Twin(model.network_, model.settings_["dropout"])
    assert sum(map(torch.numel, twin.parameters())) == sum(map(np.size, model.network_.parameters))
    tables = list(map(torch.from_numpy, model.inputs_(model.pipeline_.transform(data.inks))))
    targets = torch.from_numpy(np.searchsorted(model.classes_, np.array(data.labels, object)))
    optimizer = torch.optim.AdamW(twin.parameters(), settings["learning_rate"], fused=True)
    loss = nn.CrossEntropyLoss(label_smoothing=settings["smoothing"])

    def epoch():
        for batch in torch.randperm(len(data)).split(BATCH):
            optimizer.zero_grad()
            loss(twin(*(table[batch] for table in tables)), targets[batch]).backward()
            optimizer.step()

    return seconds(epoch, EPOCHS - 2)


data = crohme("train")
data = data[np.random.default_rng(0).permutation(len(data))[:SAMPLES]]
row = table("Work", "Measured", "PyTorch", "Ratio")
for cores in sorted({1, thread_count()}):
    torch.set_num_threads(cores)
    with ib.threads(cores):
        model, own = ours(data)
    other = theirs(model, data)
    work = f"An epoch of {SAMPLES:,} samples; threads: {cores}"
    row(work, f"{own:.2f} s", f"{other:.2f} s", f"{other / own:.2f} times")

model, lesson = ib.load("math"), ib.practice_ink(list("0123456789"), each=3)
names = [f"new {label}" for label in lesson.labels]
taken = seconds(lambda: model.copy().teach(lesson.inks, names))
row("Teaching `math` 30 drawings", f"{1000 * taken:.0f} ms", "", "")
