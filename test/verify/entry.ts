export { attempt } from '../../src/search/attempt.js';
export { checkShape } from '../../src/verify/check-shape.js';
export { builtIn } from '../../src/program/catalogue.js';
export { compile } from '../../src/program/compile.js';
export { planShapes, planUpTo } from '../../src/verify/jobs.js';
export { search } from '../../src/search/search.js';
export { shapesBySize } from '../../src/graph/grid/enumerate.js';
export { alone } from '../../src/threads/task.js';
export { verify } from '../../src/verify/verify.js';
// A shape is told apart by its class, so it must come from the same bundle.
export { parseConfiguration } from '../../src/formats/shape-file.js';
export { generateShape } from '../../src/graph/generate.js';
export { outlineOf } from '../../src/verify/outline.js';
