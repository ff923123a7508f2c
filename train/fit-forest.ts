import { spawnSync } from 'node:child_process';
import { ABREAST, type Forest } from '../src/content/main/forest.js';

/** LightGBM's parameters. */
export type Settings = Record<string, number | boolean>;

type Tree = { leaf_value: number } | { split_feature: number; threshold: number; left_child: Tree; right_child: Tree };

/** Lays each tree out level by level. A step fits in a byte as long as a tree has at most 128 leaves. */
export function toForest(trees: Tree[]): Forest {
  const nodes: Tree[] = [];
  const steps: number[] = [];
  const padding: Tree[] = Array(-trees.length & (ABREAST - 1)).fill({ leaf_value: 0 });
  const roots = [...trees, ...padding].map((tree) => {
    const root = nodes.push(tree) - 1;
    for (let at = root; at < nodes.length; at++) {
      const node = nodes[at] as Tree;
      steps.push('threshold' in node ? nodes.push(node.left_child, node.right_child) - 2 - at : 0);
    }
    return root;
  });
  return {
    roots: Uint32Array.from(roots),
    steps: Uint8Array.from(steps),
    features: Uint8Array.from(nodes, (node) => ('threshold' in node ? node.split_feature : 0)),
    values: Float32Array.from(nodes, (node) => ('threshold' in node ? node.threshold : node.leaf_value)),
  };
}

/** Fits one forest without each of the given folds. A row is a fold, a target, a weight and the features. */
export function fitForests(rows: Float32Array[], folds: number[], settings: Settings): Forest[] {
  const python = process.env.PYTHON ?? 'python3';
  const { stdout, stderr, status, error } = spawnSync(
    python,
    ['train/fit_forest.py', String(rows[0]?.length), JSON.stringify(folds), JSON.stringify(settings)],
    { input: Buffer.concat(rows.map((row) => new Uint8Array(row.buffer))), maxBuffer: 2 ** 30 },
  );
  if (status !== 0) {
    const cause = stderr?.toString().trim().split('\n').at(-1) || error?.message;
    throw new Error(`${python} failed (${cause}). Set PYTHON to an interpreter that has lightgbm and numpy.`);
  }
  return JSON.parse(stdout.toString()).map(toForest);
}
