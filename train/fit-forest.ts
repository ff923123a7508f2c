import { spawnSync } from 'node:child_process';
import type { Forest } from '../src/content/main/forest.js';

/** LightGBM's parameters. */
export type Settings = { max_depth: number } & Record<string, number | boolean>;

type Tree = { leaf_value: number } | { split_feature: number; threshold: number; left_child: Tree; right_child: Tree };

function toForest(trees: Tree[], depth: number): Forest {
  const size = 1 << depth;
  const features = new Uint8Array(trees.length * size);
  const thresholds = new Float32Array(trees.length * size);
  const leaves = new Float32Array(trees.length * size);
  function place(tree: Tree, offset: number, node: number): void {
    if (node >= size) {
      if ('leaf_value' in tree) leaves[offset + node - size] = tree.leaf_value;
      return;
    }
    const isSplit = 'threshold' in tree;
    if (isSplit) [features[offset + node], thresholds[offset + node]] = [tree.split_feature, tree.threshold];
    place(isSplit ? tree.left_child : tree, offset, 2 * node);
    place(isSplit ? tree.right_child : tree, offset, 2 * node + 1);
  }
  for (const [index, tree] of trees.entries()) place(tree, index * size, 1);
  return { depth, features, thresholds, leaves };
}

/** Each row is a target, a weight and the features. */
export function fitForest(rows: Float32Array[], settings: Settings): Forest {
  const python = process.env.PYTHON ?? 'python3';
  const { stdout, stderr, status, error } = spawnSync(
    python,
    ['train/fit_forest.py', String(rows[0]?.length), JSON.stringify(settings)],
    { input: Buffer.concat(rows.map((row) => new Uint8Array(row.buffer))), maxBuffer: 2 ** 30 },
  );
  if (status !== 0) {
    const cause = stderr?.toString().trim().split('\n').at(-1) || error?.message;
    throw new Error(`${python} failed (${cause}). Set PYTHON to an interpreter that has lightgbm and numpy.`);
  }
  return toForest(JSON.parse(stdout.toString()), settings.max_depth);
}
