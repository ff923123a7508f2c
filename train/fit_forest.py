"""Fits boosted trees, once without each given fold.

Standard input: float32 rows of fold, target, weight, features. Standard output: each fit's trees, as JSON.
"""
import json
import sys

import lightgbm
import numpy

width, folds, settings = map(json.loads, sys.argv[1:])
rows = numpy.frombuffer(sys.stdin.buffer.read(), dtype="<f4").reshape(-1, width)
fixed = dict(objective="cross_entropy", num_threads=1, deterministic=True, force_col_wise=True, seed=1, verbose=-1)
params = {**fixed, "use_missing": False, **settings}
data = lightgbm.Dataset(rows[:, 3:], label=rows[:, 1], weight=rows[:, 2], params=params).construct()


def fit(fold):
    booster = lightgbm.train(params, data.subset(numpy.flatnonzero(rows[:, 0] != fold).tolist()))
    return [tree["tree_structure"] for tree in booster.dump_model()["tree_info"]]


json.dump([fit(fold) for fold in folds], sys.stdout)
