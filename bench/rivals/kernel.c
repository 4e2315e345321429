/* DiagonalPencil.load and RadiusKernel.radius of src/search/kernel, in C. See bench/kernel.mjs.
   K and COMPLEX are fixed when it is compiled, so that the loops unroll as those of the kernel do. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define UNROLLED _Pragma("GCC unroll 16")
#define ROW(j) (((j) * ((j) + 1)) >> 1)

enum { k = K, is_complex = COMPLEX };
static int point_count;
static int *subsets, *firsts, *order;
static double *weights, *expansion, *powers;
static double products[1 << K] = {1}, pencil[ROW(K + 1)];
static double values[2 * K + 2];

static void load(const double *d) {
  for (int i = 0; i < k; i++)
    for (int U = 0, bit = 1 << i; U < bit; U++) products[bit + U] = d[i] * products[U];
  for (int at = 0; at < ROW(k + 1); at++) pencil[at] = 0;
  for (int b = 0, at = 0; b <= k; b++)
    for (int a = 0; a + b <= k; a++) {
      double sum = 0;
      for (int n = firsts[b]; n < firsts[b + 1]; n++) sum += weights[at++] * products[subsets[n]];
      for (int e = 0, to = ROW(a) + a; e <= b; e++, to += a + e) pencil[to] += sum * expansion[ROW(b) + e];
    }
}

static inline void evaluate(const double *w) {
  if (is_complex) {
    UNROLLED for (int j = 0, at = 0; j <= k; j++) {
      double x = 0, y = 0;
      UNROLLED for (int a = 0; a <= j; a++, at++) {
        x += pencil[at] * w[2 * a];
        y += pencil[at] * w[2 * a + 1];
      }
      values[2 * j] = x;
      values[2 * j + 1] = y;
    }
    return;
  }
  UNROLLED for (int j = 0, at = 0; j <= k; j++) {
    double sum = pencil[at++];
    UNROLLED for (int a = 1; a <= j; a++) sum += pencil[at++] * w[2 * a];
    values[j] = sum;
  }
}

static inline double clearance(double radius) {
  int row = ROW(k);
  double re[ROW(K + 1)], im[ROW(K + 1)];
  double product = 1, power = 1;
  if (is_complex) {
    UNROLLED for (int j = 0; j <= k; j++, power *= radius) {
      re[row + k - j] = values[2 * j] * power;
      im[row + k - j] = values[2 * j + 1] * power;
    }
    UNROLLED for (int m = k; m > 0; row -= m, m--) {
      double inverse = 1 / (re[row] * re[row] + im[row] * im[row]);
      double x = (re[row + m] * re[row] - im[row + m] * im[row]) * inverse;
      double y = (re[row + m] * im[row] + im[row + m] * re[row]) * inverse;
      double factor = 1 - x * x - y * y;
      product *= product > 0 ? factor : fabs(factor);
      UNROLLED for (int i = 0; i < m; i++) {
        double u = re[row + m - i], v = im[row + m - i];
        re[row - m + i] = re[row + i] - (x * u + y * v);
        im[row - m + i] = im[row + i] - (y * u - x * v);
      }
    }
    return product;
  }
  UNROLLED for (int j = 0; j <= k; j++, power *= radius) re[row + k - j] = values[j] * power;
  UNROLLED for (int m = k; m > 0; row -= m, m--) {
    double kappa = re[row + m] / re[row], factor = 1 - kappa * kappa;
    product *= product > 0 ? factor : fabs(factor);
    UNROLLED for (int i = 0; i < m; i++) re[row - m + i] = re[row + i] - kappa * re[row + m - i];
  }
  return product;
}

static double root_radius(double lower, double below) {
  double upper = fmax(1.1 * lower, 0.25), above = clearance(upper);
  while (!(above > 0)) {
    if (upper > 1e12) return INFINITY;
    lower = upper;
    below = above;
    above = clearance(upper *= 2);
  }
  for (int step = 0, side = 0; step < 200 && upper - lower > 1e-10 * upper; step++) {
    double share = upper - lower < 0.06 * upper && step % 8 != 7 ? below / (below - above) : 0.5;
    double middle = lower + (share > 0 && share < 1 ? share : 0.5) * (upper - lower), found = clearance(middle);
    if (found > 0) {
      upper = middle;
      above = found;
      if (side > 0) below *= 0.5;
      side = 1;
    } else {
      lower = middle;
      below = found;
      if (side < 0) above *= 0.5;
      side = -1;
    }
  }
  return upper;
}

static double radius(void) {
  double largest = 1e-8;
  for (int n = 0; n < point_count && largest < INFINITY; n++) {
    evaluate(powers + order[n] * (2 * k + 2));
    double found = clearance(largest);
    if (!(found > 0)) largest = root_radius(largest, found);
  }
  return largest;
}

static double *read_doubles(int *count) {
  if (scanf("%d", count) != 1) exit(2);
  double *array = malloc(*count * sizeof *array);
  for (int i = 0; i < *count; i++)
    if (scanf("%lf", array + i) != 1) exit(2);
  return array;
}

static int *read_integers(int *count) {
  double *source = read_doubles(count);
  int *array = malloc(*count * sizeof *array);
  for (int i = 0; i < *count; i++) array[i] = (int)source[i];
  free(source);
  return array;
}

int main(void) {
  int count;
  double seconds, spent;
  if (scanf("%lf", &seconds) != 1) return 2;
  subsets = read_integers(&count);
  firsts = read_integers(&count);
  weights = read_doubles(&count);
  expansion = read_doubles(&count);
  order = read_integers(&point_count);
  powers = read_doubles(&count);
  double *diagonals = read_doubles(&count), *results = malloc(count * sizeof *results);
  long evaluations = 0;
  clock_t began = clock();
  do {
    for (int n = 0; n < count / k; n++, evaluations++) {
      load(diagonals + n * k);
      results[n] = radius();
    }
  } while ((spent = (double)(clock() - began) / CLOCKS_PER_SEC) < seconds);
  printf("%.17g\n", evaluations / spent);
  for (int n = 0; n < count / k; n++) printf("%.17g\n", results[n]);
  return 0;
}
