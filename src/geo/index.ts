export { type BboxOptions, bbox } from './bbox.js';
export { type Dtype, dtype } from './dtype.js';
export { type GeometryOptions, geometry } from './geometry.js';
