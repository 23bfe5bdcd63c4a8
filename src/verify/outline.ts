import { configurationFromObject } from '../formats/shapes/json.js';
import { toConfigurationFile, type Configuration, type ConfigurationFile } from '../graph/configuration.js';

/** A shape as it goes to a thread, with what was given of its ports, its parameters and its root. */
export type Outline = ConfigurationFile & Pick<Configuration, 'root'>;

export function outlineOf(configuration: Configuration): Outline {
  const file = toConfigurationFile({ ...configuration, algorithm: undefined, out: undefined, variables: undefined });
  return { ...file, root: configuration.root };
}

/** The reverse of `outlineOf`. */
export function configurationOf({ root, ...file }: Outline): Configuration {
  return { ...configurationFromObject(file), root };
}
