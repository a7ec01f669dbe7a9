/** What a trace has in place of a secret. */
export const MASK = '•••';
