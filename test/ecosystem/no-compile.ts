import { configure } from 'attrium';

// Ajv, ArkType and Vue's template compiler generate code, so the host cannot forbid it here.
configure({ compile: false });
