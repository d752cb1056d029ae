/** The conformance cases that need what a browser lacks, with the reason. A case here that passes is a failure. */
export const NOT_IN_A_BROWSER: Record<string, string> = {};
