import { Matrix as Dense, LuDecomposition } from 'ml-matrix';

/** A matrix as an array of rows. */
export type Matrix = number[][];

export const diagonal = (entries: ArrayLike<number>): Matrix =>
  Array.from(entries, (x, i) => Array.from(entries, (_, j) => (i === j ? x : 0)));
export const identity = (size: number): Matrix => diagonal(new Array(size).fill(1));
export const diagonalOf = <Entry>(A: Entry[][]): Entry[] => A.map((row, i) => row[i]);
export const transpose = (A: Matrix): Matrix => A[0].map((_, j) => A.map((row) => row[j]));
export const scale = (A: Matrix, factor: number): Matrix => A.map((row) => row.map((x) => x * factor));
export const subtract = (A: Matrix, B: Matrix): Matrix => A.map((row, i) => row.map((x, j) => x - B[i][j]));
export const add = (A: Matrix, B: Matrix): Matrix => A.map((row, i) => row.map((x, j) => x + B[i][j]));

export function dot(u: ArrayLike<number>, v: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < u.length; i++) total += u[i] * v[i];
  return total;
}

export const apply = (A: Matrix, v: ArrayLike<number>): number[] => A.map((row) => dot(row, v));

export function multiply(A: Matrix, B: Matrix): Matrix {
  const columns = transpose(B);
  return A.map((row) => apply(columns, row));
}

/** The largest magnitude; NaN if any entry is NaN. */
export function maxAbs(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

export const infinityNorm = (A: Matrix): number => maxAbs(A.map((row) => row.reduce((s, x) => s + Math.abs(x), 0)));
export const isLowerTriangular = (A: Matrix): boolean => A.every((row, i) => row.every((x, j) => j <= i || x === 0));
export const isDiagonal = (A: Matrix): boolean => A.every((row, i) => row.every((x, j) => j === i || x === 0));

/** A⁻¹B, or null where a pivot vanishes. */
export function solve(A: Matrix, B: Matrix): Matrix | null {
  const factors = new LuDecomposition(new Dense(A));
  return factors.isSingular() ? null : factors.solve(new Dense(B)).to2DArray();
}

export const solveVector = (A: Matrix, v: number[]): number[] | null => solve(A, transpose([v]))?.flat() ?? null;
export const inverse = (A: Matrix): Matrix | null => solve(A, identity(A.length));
export const determinant = (A: Matrix): number => new LuDecomposition(new Dense(A)).determinant;

/** Rows of a square matrix that is stored flat, row by row. */
export const unflatten = (entries: ArrayLike<number>, size: number): Matrix =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entries[i * size + j]));
