/**
 * Fields for GeoJSON geometries, bounding boxes and the data types of rasters.
 * @module attrium/geo
 */

export { type BboxOptions, bbox } from './bbox.js';
export { type Dtype, dtype } from './dtype.js';
export { type GeometryOptions, geometry } from './geometry.js';
