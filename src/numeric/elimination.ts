/**
 * Gauss–Jordan elimination in place on n complex rows [A | B], which leaves A⁻¹B where B was; false if A is singular.
 * It allocates nothing, and skips zeros, so that a diagonal or lower triangular A costs little.
 */
export function eliminate(re: Float64Array, im: Float64Array, n: number, width: number): boolean {
  for (let column = 0; column < n; column++) {
    const top = column * width;
    let pivot = top;
    let largest = 8 * (Math.abs(re[top + column]) + Math.abs(im[top + column]));
    for (let row = top + width; row < n * width; row += width) {
      const size = Math.abs(re[row + column]) + Math.abs(im[row + column]);
      if (size > largest) {
        largest = size;
        pivot = row;
      }
    }
    if (!(largest > 0)) return false;
    const norm = re[pivot + column] * re[pivot + column] + im[pivot + column] * im[pivot + column];
    const scaleRe = re[pivot + column] / norm;
    const scaleIm = -im[pivot + column] / norm;
    for (let j = column; j < width; j++) {
      const x = re[pivot + j];
      const y = im[pivot + j];
      re[pivot + j] = re[top + j];
      im[pivot + j] = im[top + j];
      re[top + j] = x * scaleRe - y * scaleIm;
      im[top + j] = x * scaleIm + y * scaleRe;
    }
    for (let row = 0; row < n * width; row += width) {
      const x = re[row + column];
      const y = im[row + column];
      if (row === top || (x === 0 && y === 0)) continue;
      for (let j = column + 1; j < width; j++) {
        re[row + j] -= x * re[top + j] - y * im[top + j];
        im[row + j] -= x * im[top + j] + y * re[top + j];
      }
    }
  }
  return true;
}
