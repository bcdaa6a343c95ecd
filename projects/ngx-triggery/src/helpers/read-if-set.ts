/** Calls a getter. A required input, query or model that Angular has yet to set counts as absent. */
export function readIfSet<T>(getter: () => T): T | undefined {
  try {
    return getter();
  } catch (error) {
    // Angular has no way to ask, so this goes by its error codes.
    if (error instanceof Error && /^NG095[012]/.test(error.message)) return undefined;
    throw error;
  }
}
