import { test } from 'vitest';
import { EXPERIMENTS, expectAgreement, isQuick } from './agreement.js';

test.each(EXPERIMENTS.filter((id) => !isQuick(id)))('%s agrees with the paper cell by cell', expectAgreement);
