import { squash } from '../core/describe-element';
import { isSecretKey } from './secrets';

type Field = HTMLInputElement | HTMLTextAreaElement;

const NO_TEXT = /^(checkbox|radio|button|submit|reset|image|file)$/;
/** Matches names whose words are not separated, and `autocomplete` values. */
const SECRET_NAME = /passw|passphrase|secret(?!ar)|token(?!i)|api[-_]?key|one-time-code|cc-?num|cc-csc|cardnum/i;
/** A longer label is a sentence, which may only mention a password. */
const MAX_LABEL = 40;

const isField = (target: unknown): target is Field =>
  typeof HTMLInputElement !== 'undefined' &&
  (target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) &&
  !NO_TEXT.test(target.type);

function labelsOf(field: Field): string[] {
  const referred = field.getAttribute('aria-labelledby')?.split(/\s+/) ?? [];
  const elements = [...(field.labels ?? []), ...referred.map((id) => field.ownerDocument.getElementById(id))];
  return [
    field.getAttribute('aria-label'),
    field.placeholder,
    ...elements.map((label) => label?.firstChild?.textContent),
  ]
    .map((text) => squash(text ?? ''))
    .filter((text) => text.length <= MAX_LABEL);
}

const looksSecret = (field: Field): boolean =>
  field.type === 'password' ||
  [field.name, field.id, field.getAttribute('autocomplete') ?? ''].some(
    (name) => SECRET_NAME.test(name) || isSecretKey(name),
  ) ||
  labelsOf(field).some(isSecretKey);

/** The fields whose text must stay out of the trace. A field stays secret after "show password" changes its type. */
export class SecretFields {
  private readonly known = new WeakSet<Node>();
  private observer?: MutationObserver;

  /**
   * Detects password fields whose type changes before anyone types into them. Returns a function that stops watching.
   */
  watch(root: Node, Observer = MutationObserver): () => void {
    this.observer = new Observer((records) => this.note(records));
    this.observer.observe(root, { subtree: true, attributeFilter: ['type'], attributeOldValue: true });
    return () => this.observer?.disconnect();
  }

  has(target: unknown): target is Field {
    if (!isField(target)) return false;
    this.note(this.observer?.takeRecords() ?? []);
    if (!this.known.has(target) && looksSecret(target)) this.known.add(target);
    return this.known.has(target);
  }

  private note(records: MutationRecord[]): void {
    for (const { target, oldValue } of records) if (oldValue === 'password') this.known.add(target);
  }
}
