/** Digits for 8, 16, 32 and 64 sequential calls, by preconditioner, η and Jacobian. */
export const TABLE_3: Record<string, string> = {
  'none 0': '* 0.9 3.9 6.6',
  'none 1': '* 0.8 3.6 6.4',
  'chebyshev 0': '2.9 4.7 8.3',
  'chebyshev 1': '3.2 4.7 7.7',
  'second-order 0': '* 2.5 4.5 6.6',
  'second-order 1': '* 2.7 4.9 7.1',
};

/** Digits for 8, 16, 32 and 64 sequential calls, by preconditioner, η and Jacobian. */
export const TABLE_4: Record<string, string> = {
  'none 0': '1.9 3.4 4.8 7.0',
  'none 1': '2.0 3.7 5.6 7.5',
  'chebyshev 0': '* 6.5 9.0',
  'chebyshev 1': '* 5.4 7.2',
  'second-order 0': '2.5 3.1 4.9 6.7',
  'second-order 1': '4.4 4.4 6.5 8.3',
};

/** Digits for 8, 16, 32 and 64 sequential calls, by preconditioner, η and Jacobian. */
export const TABLE_5: Record<string, string> = {
  'none 0': '0.9 4.2 6.7 9.2',
  'chebyshev 0': '4.2 6.6 9.0',
  'second-order 0': '3.2 5.8 8.6',
};

/** Digits for 8, 16, 32 and 64 sequential calls, by preconditioner, η and Jacobian. */
export const TABLE_6: Record<string, string> = {
  'none 0': '1.0 2.7 5.0 7.5',
  'none 1': '0.4 2.4 5.1 8.2',
  'chebyshev 0': '3.3 4.1 6.3',
  'chebyshev 1': '2.7 4.5 6.8',
  'second-order 0': '1.4 3.5 4.8 6.0',
  'second-order 1': '1.5 3.2 4.8 6.1',
  'second-order 0 exact': '2.1 3.5 5.2 7.0',
  'second-order 1 exact': '2.3 4.8 6.7',
};
