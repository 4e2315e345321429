export const RKN_REFERENCE =
  'P.J. van der Houwen, B.P. Sommeijer and Nguyen huu Cong, Parallel diagonally implicit Runge–Kutta–Nyström ' +
  'methods, Appl. Numer. Math. 9 (1992) 111–131';

export type Mode = 'stiff' | 'zarantonello' | 'chebyshev';

/** One corrector's line in each of Tables 2, 3, 4 and 7. Every figure is as printed. */
export interface PrintedRow {
  /** The digit counts all stages, as in the corrector's name. */
  id: string;
  corrector: string;
  stiff: { D: string; rhoInfinity: number; rho: number };
  zarantonello: { D: string; rhoInfinity: number | null; rho: number };
  chebyshev: { D: string; interval: [number, number]; rates: [first: number, second: number, limit: number] };
  /** Zarantonello with predictors I and II, then stationary Chebyshev with both. null stands for "> 10". */
  m1: (number | null)[];
}

export const PRINTED_ROWS: PrintedRow[] = [
  {
    id: 'radau-iia-2',
    corrector: 'radau-iia:2',
    stiff: { D: '1/18 1/2', rhoInfinity: 0, rho: 0.5 },
    zarantonello: { D: '1/24 3/8', rhoInfinity: null, rho: 0.33 },
    chebyshev: { D: '1/18 1/2', interval: [0.5, 1], rates: [0.34, 0.25, 0.18] },
    m1: [4, 2, 2, 2],
  },
  {
    id: 'lobatto-iiia-3',
    corrector: 'lobatto-iiia:3',
    stiff: { D: '1/24 1/6', rhoInfinity: 0, rho: 1 / 3 },
    zarantonello: { D: '611/17603 347/2500', rhoInfinity: null, rho: 0.2 },
    chebyshev: { D: '1/24 1/6', interval: [2 / 3, 1], rates: [0.2, 0.15, 0.11] },
    m1: [null, null, 7, 7],
  },
  {
    id: 'lagrange-3',
    corrector: 'nodes:0,3/4,1',
    stiff: { D: '3/32 1/6', rhoInfinity: 0, rho: 1 / 3 },
    zarantonello: { D: '391/5000 139/1000', rhoInfinity: null, rho: 0.2 },
    chebyshev: { D: '3/32 1/6', interval: [2 / 3, 1], rates: [0.2, 0.15, 0.11] },
    m1: [3, 4, 2, 3],
  },
  {
    id: 'radau-iia-3',
    corrector: 'radau-iia:3',
    stiff: { D: '8417/16328 255/19799 1483/35645', rhoInfinity: 0.0028, rho: 0.77 },
    zarantonello: { D: '453/2500 47/2500 547/2500', rhoInfinity: 0.47, rho: 0.64 },
    chebyshev: { D: '18/125 7/500 11/50', interval: [0.33, 1.48], rates: [0.63, 0.5, 0.36] },
    m1: [8, 5, 7, 4],
  },
  {
    id: 'lobatto-iiia-4',
    corrector: 'lobatto-iiia:4',
    stiff: { D: '754/7243 113/12480 999/13576', rhoInfinity: 0.0007, rho: 0.52 },
    zarantonello: { D: '133/1250 1/100 431/5000', rhoInfinity: 0.47, rho: 0.47 },
    chebyshev: { D: '7/40 7/500 31/200', interval: [0.27, 1], rates: [0.57, 0.44, 0.32] },
    m1: [null, null, null, null],
  },
  {
    id: 'newton-cotes-4',
    corrector: 'newton-cotes:4',
    stiff: { D: '125/8979 988/18531 85/729', rhoInfinity: 0.0035, rho: 0.52 },
    zarantonello: { D: '57/5000 441/10000 971/10000', rhoInfinity: 0.36, rho: 0.42 },
    chebyshev: { D: '1/50 81/1000 93/500', interval: [0.29, 1], rates: [0.55, 0.42, 0.3] },
    m1: [null, null, null, null],
  },
  {
    id: 'lagrange-4',
    corrector: 'nodes:0,7/12,5/6,1',
    stiff: { D: '362/8683 605/7281 783/6628', rhoInfinity: 0.0019, rho: 0.53 },
    zarantonello: { D: '43/1250 69/1000 578/5871', rhoInfinity: 0.34, rho: 0.44 },
    chebyshev: { D: '1/25 17/200 1/8', interval: [0.41, 1.74], rates: [0.62, 0.49, 0.35] },
    m1: [6, 6, 6, 7],
  },
  {
    id: 'radau-iia-4',
    corrector: 'radau-iia:4',
    stiff: { D: '2625/7342 1225/7601 76/20731 71/10024', rhoInfinity: 0.023, rho: 0.81 },
    zarantonello: { D: '2625/7342 1225/7601 76/20731 71/10024', rhoInfinity: 0.023, rho: 0.81 },
    chebyshev: { D: '141/1000 7/1000 7/125 31/200', interval: [0.21, 1.49], rates: [0.75, 0.63, 0.46] },
    m1: [null, null, null, null],
  },
  {
    id: 'lobatto-iiia-5',
    corrector: 'lobatto-iiia:5',
    stiff: { D: '3384/40409 25/5154 221/10255 134/3319', rhoInfinity: 0.074, rho: 0.58 },
    zarantonello: { D: '1/10 1/200 1/50 7/200', rhoInfinity: 0.561, rho: 0.57 },
    chebyshev: { D: '1/20 9/1000 113/1000 9/50', interval: [0.15, 1], rates: [0.73, 0.61, 0.44] },
    m1: [null, null, null, null],
  },
  {
    id: 'newton-cotes-5',
    corrector: 'newton-cotes:5',
    stiff: { D: '81/12772 493/20960 337/6661 921/10594', rhoInfinity: 0.026, rho: 0.64 },
    zarantonello: { D: '81/12772 493/20960 337/6661 921/10594', rhoInfinity: 0.026, rho: 0.64 },
    chebyshev: { D: '1/125 43/1250 167/2000 4/25', interval: [0.18, 1.38], rates: [0.77, 0.65, 0.47] },
    m1: [null, null, null, null],
  },
  {
    id: 'lagrange-5',
    corrector: 'nodes:0,1/6,7/12,11/12,1',
    stiff: { D: '71/4500 105/9613 400/7807 1177/18717', rhoInfinity: 0.016, rho: 0.55 },
    zarantonello: { D: '71/4500 105/9613 400/7807 1177/18717', rhoInfinity: 0.016, rho: 0.55 },
    chebyshev: { D: '29/1000 1/50 53/500 33/250', interval: [0.2, 1], rates: [0.66, 0.53, 0.38] },
    m1: [7, 8, null, null],
  },
];
