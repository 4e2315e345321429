import { deepStrictEqual, match, ok } from 'node:assert';
import { solve, testProblem } from '../../dist/index.js';
import { EXPLICIT_PAIR, eachSample, LOBATTO, SDIRK_PAIR, TRIANGULAR, WITH_ROOTS } from './samples.mjs';

const PYTHON = process.env.PYTHON ?? 'python3';
const python = (bench, ...lines) => bench.run(PYTHON, '-W', 'error::SyntaxWarning', '-c', lines.join('\n'));
const versionOf = (name) => (bench) =>
  python(bench, `import ${name}`, `print("${name}", getattr(${name}, "__version__", ""))`);

/** Two steps of four sweeps on y' = −3y, with the exports imported after pySDC. */
const IN_PYSDC = `
import json, numpy as np, qmat
from pySDC.implementations.controller_classes.controller_nonMPI import controller_nonMPI
from pySDC.implementations.problem_classes.TestEquation_0D import testequation0d
from pySDC.implementations.sweeper_classes.generic_implicit import generic_implicit
import exported, namesake

def run(sweeper, **more):
    controller = controller_nonMPI(1, {"logger_level": 50}, {
        "problem_class": testequation0d, "problem_params": {"lambdas": np.array([-3.0]), "u0": 1.0},
        "sweeper_class": sweeper, "sweeper_params": {"num_nodes": 3, "quad_type": "LOBATTO", **more},
        "level_params": {"dt": 0.5}, "step_params": {"maxiter": 4},
    })
    try:
        return float(controller.run(controller.MS[0].levels[0].prob.u_exact(0), 0, 1)[0][0].real)
    except RuntimeError as error:
        return str(error)

shared = exported.short_alias in qmat.QDELTA_GENERATORS
print(json.dumps([run(exported.Sweeper), run(generic_implicit, QI=exported.alias), shared]))
`;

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
      const cases = [
        [TRIANGULAR, 'method', 5],
        [TRIANGULAR, 'method', 3, { unroll: 3 }],
        [SDIRK_PAIR, 'method', 4],
        [SDIRK_PAIR, 'embedded_method', 3],
        [WITH_ROOTS, 'method', 2],
        [EXPLICIT_PAIR, 'method.embedded_method', 1],
      ];
      for (const [method, name, order, options] of cases) {
        bench.export('exported.py', method, 'nodepy', options);
        deepStrictEqual(Number(python(bench, 'import exported', `print(exported.${name}.order(tol=1e-12))`)), order);
      }
      return 'NodePy finds the orders of Radau IIA, of three iterations, of pairs and of a method with roots';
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
  {
    format: 'qmat',
    needs: 'Python with pySDC',
    version: versionOf('pySDC'),
    run(bench) {
      bench.export('exported.py', LOBATTO, 'qmat');
      bench.export('namesake.py', { ...TRIANGULAR, name: LOBATTO.name }, 'qmat');
      const [followed, stock, hasShortAlias] = JSON.parse(python(bench, IN_PYSDC));
      const stepped = { iterations: 4, steps: 2 };
      const [expected] = solve(LOBATTO, testProblem('dahlquist', { re: -3 }), stepped).y;
      ok(Math.abs(followed - expected) < 1e-13, `pySDC gives ${followed}, and odesmith ${expected}`);
      match(stock, /would use the first throughout/);
      deepStrictEqual(hasShortAlias, false);
      return "Sweeper follows a sequence as odesmith's solver does, and pySDC's own sweeper is refused";
    },
  },
];
