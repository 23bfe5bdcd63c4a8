/** The part of a pino logger that the core uses. */
export interface Log {
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
}

export const SILENT: Log = { info: () => {}, warn: () => {} };
