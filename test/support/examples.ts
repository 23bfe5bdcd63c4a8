import { packagePath } from '../../src/base/assets.js';

/** The path of an example algorithm. */
export const example = (name) => packagePath('examples', 'algorithms', `${name}.ts`);
