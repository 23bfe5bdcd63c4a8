import { configurationFromObject } from '../formats/shapes/json.js';
import { toConfigurationFile, type Configuration, type ConfigurationFile } from '../graph/configuration.js';

/** A shape as it goes to a thread, with what its file said of its ports. */
export type Outline = ConfigurationFile;

export function outlineOf(configuration: Configuration): Outline {
  return toConfigurationFile({ ...configuration, algorithm: undefined, out: undefined, variables: undefined });
}

/** The reverse of `outlineOf`. */
export function configurationOf(outline: Outline): Configuration {
  return configurationFromObject(outline);
}
