import { WorkLimit } from '../../exact/budget.js';
import type { EquationOrder } from '../../methods/tableau.js';

/** The trees of order 15 have about this many distinct subtrees. */
const MAX_BRANCHES = 60_000;

export class TooManyTrees extends WorkLimit {}

/**
 * What hangs from a vertex: a leaf, which stands for c, or a tree under the matrix A. For the exact solution it is
 * τ^degree/density at the time τ of a step.
 */
export interface Branch<Value> {
  value: Value;
  degree: number;
  density: bigint;
  /** Absent for a leaf. */
  tree?: Tree<Value>;
}

/** A rooted tree, or for y'' = f a Nyström tree. Its value is the product of those of its branches. */
export interface Tree<Value> extends Omit<Branch<Value>, 'tree'> {
  branches: Branch<Value>[];
}

/** How the values of trees are formed. */
export interface Weighing<Value> {
  equationOrder: EquationOrder;
  one: Value;
  leaves: Value[];
  /** Branches up to this degree are left out, since they equal powers of c. */
  stageDegree: number;
  times(x: Value, y: Value): Value;
  /** The value of the branch that this tree forms under A. */
  graft(tree: Tree<Value>): Value;
}

/** Integrating τ^degree this many times divides it by the result. */
export const integrationFactor = (degree: number, times: number): bigint =>
  BigInt(times === 1 ? degree + 1 : (degree + 1) * (degree + 2));

/** The trees of a method by degree. A tree of degree n gives the condition of order n + 1. */
export class Forest<Value> {
  private readonly weighing: Weighing<Value>;
  private readonly known: Branch<Value>[][] = [];
  private count = 0;

  constructor(weighing: Weighing<Value>) {
    this.weighing = weighing;
  }

  /** Each tree once, the bushiest first. */
  trees(degree: number): Generator<Tree<Value>> {
    return this.completions({ value: this.weighing.one, degree: 0, density: 1n, branches: [] }, degree, 1, 0);
  }

  branches(degree: number): Branch<Value>[] {
    if (this.known[degree]) return this.known[degree];
    const { equationOrder, leaves, stageDegree } = this.weighing;
    const found: Branch<Value>[] = degree === 1 ? leaves.map((value) => ({ value, degree, density: 1n })) : [];
    if (degree > stageDegree && degree >= equationOrder) {
      for (const tree of this.trees(degree - equationOrder)) found.push(this.grafted(tree));
    }
    this.known[degree] = found;
    return found;
  }

  grafted(tree: Tree<Value>): Branch<Value> {
    if (++this.count > MAX_BRANCHES) throw new TooManyTrees();
    const { equationOrder, graft } = this.weighing;
    const density = tree.density * integrationFactor(tree.degree, equationOrder);
    return { value: graft(tree), degree: tree.degree + equationOrder, density, tree };
  }

  extended(tree: Tree<Value>, branch: Branch<Value>): Tree<Value> {
    return {
      value: tree.degree === 0 ? branch.value : this.weighing.times(tree.value, branch.value),
      degree: tree.degree + branch.degree,
      density: tree.density * branch.density,
      branches: [...tree.branches, branch],
    };
  }

  /** Branches are added in increasing order, from the one numbered `first` among those of degree `least`. */
  private *completions(tree: Tree<Value>, missing: number, least: number, first: number): Generator<Tree<Value>> {
    if (missing === 0) yield tree;
    for (let degree = least; degree <= missing; degree++) {
      if (degree < missing && 2 * degree > missing) continue;
      const branches = this.branches(degree);
      for (let i = degree === least ? first : 0; i < branches.length; i++) {
        yield* this.completions(this.extended(tree, branches[i]), missing - degree, degree, i);
      }
    }
  }
}

export const powerText = (base: string, exponent: number): string =>
  exponent === 0 ? 'e' : exponent === 1 ? base : base + String(exponent).replace(/\d/g, (x) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[+x]);

/** The vector of a tree, as in `(c² ∘ Ac)`, where ∘ and powers act on entries. */
export function treeText({ branches }: Tree<unknown>): string {
  const factors = [...new Set(branches)].map((branch) => {
    const count = branches.filter((other) => other === branch).length;
    const text = branch.tree ? `A${treeText(branch.tree)}` : 'c';
    return powerText(count > 1 && branch.tree ? `(${text})` : text, count);
  });
  return factors.length > 1 ? `(${factors.join(' ∘ ')})` : (factors[0] ?? 'e');
}
