/** The check could not be done. The message names the cause and is shown without a stack trace. */
export class FieldlintError extends Error {
  override readonly name = "FieldlintError";
}

export function describeError(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
