import { isSecretKey } from './secrets';

type Field = HTMLInputElement | HTMLTextAreaElement;

const NO_TEXT = /^(checkbox|radio|button|submit|reset|image)$/;
/** Words run together, and the values of `autocomplete`. */
const SECRET_NAME = /passw|passphrase|secret(?!ar)|token(?!i)|api[-_]?key|one-time-code|cc-number|cc-csc/i;

const isField = (target: unknown): target is Field =>
  typeof HTMLInputElement !== 'undefined' &&
  (target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) &&
  !NO_TEXT.test(target.type);

/** A field whose text must stay out of the trace. */
export const isSecretField = (target: unknown): target is Field =>
  isField(target) &&
  (target.type === 'password' ||
    [target.name, target.id, target.autocomplete].some((name = '') => SECRET_NAME.test(name) || isSecretKey(name)));
