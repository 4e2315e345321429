import { namedCorrector } from '../../methods/corrector.js';
import { singleNewtonConstruction, stiffGamma, unpackFactors, withSingleNewton } from '../../methods/single-newton.js';
import { decimalText, type IteratedTableau } from '../../methods/tableau.js';

const GAUSS_REFERENCE =
  'S. González-Pinto, S. Pérez-Rodríguez and R. Rojas-Bello, Efficient iterations for Gauss methods on second ' +
  'order problems';

/** L⊞S as printed. For s = 2 the paper gives −7 + 4√3 and (12 + 7√3)/6, written here to 40 digits. */
const PRINTED_FACTORS: Record<number, string[]> = {
  2: ['1 -0.07179676972449082589021463397651053222878', '4.020725942163690175782020731756851094767 1'],
  3: [
    '1 -0.34134805819933375 0.08060287745941966',
    '3.0972763877611617 1 0.09100037186032114',
    '-6.381775393482425 4.3129085842580614 1',
  ],
  4: [
    '1 -0.6259618003648055 0.28004508015579187 -0.026021682011884171',
    '2.8903693478178977 1 0.04262904477976469 0.04746745319522649',
    '-3.880435892734769 3.1457588737925907 1 0.16883422865076189',
    '10.056003837018828 -10.386602189612067 5.349223474607041 1',
  ],
};

/** Gauss with 2, 3 or 4 stages and the factors as printed. Those for 3 and 4 stages are wrong. */
export function printedSingleNewton(stages: number): IteratedTableau {
  const corrector = namedCorrector(`gauss:${stages}`, 2);
  const packed = PRINTED_FACTORS[stages].map((row) => row.split(' '));
  return {
    ...withSingleNewton(corrector, unpackFactors(decimalText(stiffGamma(corrector).value), packed)),
    name: `gauss-${stages}-single-newton-printed`,
    provenance: { reference: GAUSS_REFERENCE, place: 'section 3, as printed' },
  };
}

/** The matrices that the paper's stated conditions give. */
export function constructedSingleNewton(stages: number): IteratedTableau {
  return {
    ...singleNewtonConstruction(namedCorrector(`gauss:${stages}`, 2)),
    name: `gauss-${stages}-single-newton`,
    provenance: { reference: GAUSS_REFERENCE, place: 'section 3, derived from the stated conditions' },
  };
}
