// Most tests use a model once or twice, and would never reach the code that is generated for it.
import { settings } from '../../src/base/state.js';

settings.usesBeforeGenerating = 0;
