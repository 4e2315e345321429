import { deepStrictEqual } from 'node:assert';
import { eachSample, LOBATTO, TRIANGULAR } from './samples.mjs';

const PYTHON = process.env.PYTHON ?? 'python3';
const python = (bench, ...lines) => bench.run(PYTHON, '-W', 'error::SyntaxWarning', '-c', lines.join('\n'));
const versionOf = (name) => (bench) =>
  python(bench, `import ${name}, importlib.metadata as m`, `print("${name}", m.version("${name}"))`);

export const PYTHON_CHECKS = [
  {
    format: 'python',
    needs: 'Python with NumPy',
    version: versionOf('numpy'),
    run: (bench) =>
      eachSample((method, names) => {
        bench.export('exported.py', method, 'python');
        return python(
          bench,
          'import exported, fractions, numpy as np',
          'print(exported.name.encode().hex())',
          `for key in ${JSON.stringify(names)}:`,
          '    values = np.ravel(getattr(exported, key))',
          '    assert values.dtype == np.float64',
          '    assert [float(fractions.Fraction(str(x))) for x in np.ravel(exported.exact[key])] == list(values)',
          '    print(*map(float, values))',
        );
      }),
  },
  {
    format: 'nodepy',
    needs: 'Python with NodePy',
    version: versionOf('nodepy'),
    run(bench) {
      const orders = [undefined, 3].map((unroll) => {
        bench.export('exported.py', TRIANGULAR, 'nodepy', { unroll });
        return Number(python(bench, 'from exported import method', 'print(method.order(tol=1e-12))'));
      });
      deepStrictEqual(orders, [5, 3]);
      return 'NodePy finds order 5 for Radau IIA, and 3 for three iterations';
    },
  },
  {
    format: 'qmat',
    needs: 'Python with qmat',
    version: versionOf('qmat'),
    run(bench) {
      bench.export('exported.py', LOBATTO, 'qmat');
      const output = python(
        bench,
        'import exported, qmat',
        'Q = qmat.genQCoeffs("Collocation", nNodes=3, nodeType="LEGENDRE", quadType="LOBATTO")[2]',
        'print(qmat.genQDeltaCoeffs("odesmith-method-3-sweeps", nSweeps=3, Q=Q)[:, 1:, 1:].tolist())',
      );
      deepStrictEqual(JSON.parse(output), [...LOBATTO.iteration.sequence, LOBATTO.iteration.T]);
      return 'the generator registers, and gives the matrix of each sweep';
    },
  },
];
