import * as a from 'attrium';
import { test } from 'vitest';
import { expectVerdicts } from '../../test/support/verdicts.js';

test('boolean takes what fits and refuses the rest, on parse and on a write', () => {
  expectVerdicts(a.boolean(), [true, false], [0, 'true']);
});
