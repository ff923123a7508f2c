"""Fits boosted trees. Standard input: float32 rows of target, weight, features. Standard output: the trees as JSON."""
import json
import sys

import lightgbm
import numpy

width, settings = int(sys.argv[1]), json.loads(sys.argv[2])
rows = numpy.frombuffer(sys.stdin.buffer.read(), dtype="<f4").reshape(-1, width)
fixed = dict(objective="cross_entropy", num_threads=1, deterministic=True, force_col_wise=True, seed=1, verbose=-1)
data = lightgbm.Dataset(rows[:, 2:], label=rows[:, 0], weight=rows[:, 1])
booster = lightgbm.train({**fixed, "use_missing": False, **settings}, data)
json.dump([tree["tree_structure"] for tree in booster.dump_model()["tree_info"]], sys.stdout)
