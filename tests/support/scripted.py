"""A recognizer whose scores a test dictates."""

import numpy as np

import inkbench as ib


class Scripted(ib.Recognizer):
    """The ink is a dot whose x is its row in the table of scores."""

    def _fit(self, inks, targets):
        pass

    def _scores(self, inks):
        return self.table_[inks.points[:, 0].astype(int)]


def scripted(classes, scores, labels, writers=None):
    """A model with these scores, and the dataset that it gives them to."""
    model = Scripted(pipeline=[]).fit([[[(0, 0)]]], ["any"])
    model.classes_, model.table_ = np.array(list(classes), dtype=object), np.array(scores, float)
    return model, ib.Dataset([[[(row, 0)]] for row in range(len(scores))], list(labels), writers)
