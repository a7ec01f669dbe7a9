/** The text that replaces a secret in a trace. */
export const MASK = '•••';
