import { MASK } from '../../trace/mask';
import { TypedSecrets } from './typed-secrets';

const SECRET_WORD =
  '(?:pass ?(?:word|wd|phrase|code)s?|pwd|tokens?|secrets?|authorization|cookies?|credentials?|jwt|t?otp|cv[vc]|card ?(?:number|no)|credit ?card|(?:one ?time|verification|security|recovery|pin) ?code|signature|(?:api|access|private) ?key|session ?id)';
const HAS_SECRET = new RegExp(`(?:^| )${SECRET_WORD}(?: |$)`);
const IS_SECRET = new RegExp(`(?:^| )${SECRET_WORD}$`);

const words = (key: string): string =>
  key
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ')
    .trim();

/** Matches `password`, `access_token`, `X-Api-Key` and `passwordAgain`, but not `passenger` or `tokenizer`. */
export const isSecretKey = (key: string): boolean => HAS_SECRET.test(words(key));

/** `key=value` as in a URL or a cookie, and `key: "value"` as in JSON, escaped or not, or in an assertion's message. */
const PAIR =
  /(?<![\w%.[\]-])([\w%.[\]-]{3,60})(?:=(?!["'\\])([^&#?\s"'\\;]+)|(?:\\?")?\s?:\s?\\?(?:"([^"\\]+)|'([^'\\]+)))/g;
const MAY_HOLD_SECRET = /[=:]|Bearer |eyJ/;
const HEADER = /\b((?:authorization|cookie): )(?!•)[^\n"]+/gi;
const BEARER = /\b(Bearer )[\w.~+/=-]{4,}/g;
const JWT = /\beyJ[\w-]{8,}(?:\.[\w-]*){0,2}/g;
const USER_INFO = /(:\/\/)[^/\s@:]+:[^/\s@]+@/g;

const STRING = /(['"`])(?:\\.|(?!\1).)+\1/g;
const ASSIGNED = /([\w$]+)['"]?\]?(?::\s*string)?\s*=\s*\{?\s*(['"`])((?:\\.|(?!\2).)+)\2/g;
const TYPING = /\.(?:type|change|input|fill)\((.*),/;

/** Masks the strings in a line of code that a variable or field name marks as secret, even if the line never ran. */
export function redactCode(line: string): string {
  const named = line.replace(ASSIGNED, (all, name: string, quote: string, value: string) =>
    IS_SECRET.test(words(name)) ? all.slice(0, -value.length - 1) + MASK + quote : all,
  );
  const typing = TYPING.exec(named);
  if (!typing || !isSecretKey(typing[1]!)) return named;
  const end = typing.index + typing[0].length;
  return named.slice(0, end) + named.slice(end).replace(STRING, `$1${MASK}$1`);
}

/** Shorter values are masked only if they are the whole text. Masking them inside other text would garble it. */
const MIN_EMBEDDED = 4;
/** Text is searched for every known secret, so the oldest are forgotten when an application keeps making new ones. */
const MAX_KNOWN = 1_000;

/** The ways in which a value can be written: as plain text, in JSON and in URLs. */
function spell(value: string): string[] {
  const inQuery = new URLSearchParams({ '': value }).toString().slice(1);
  // `encodeURIComponent` keeps these characters, and a browser then escapes the apostrophe in a query.
  const component = inQuery.replaceAll('+', '%20').replace(/%(21|28|29|7E)/g, decodeURIComponent);
  // In a URL that was never encoded, a browser escapes only a few characters.
  const unencoded = value.replace(/[ "<>']|[^\p{ASCII}\p{Surrogate}]/gu, (sign) =>
    sign === "'" ? '%27' : encodeURI(sign),
  );
  return [value, JSON.stringify(value).slice(1, -1), inQuery, component, component.replaceAll('%27', "'"), unencoded];
}

/** The secret values that a run has seen, so that they are masked wherever else they turn up. */
export class Secrets {
  private readonly known = new Set<string>();
  private readonly typed = new TypedSecrets();
  private embedded: string[] | undefined;

  add(value: unknown): void {
    if (typeof value !== 'string' || !value || value === MASK || this.known.has(value)) return;
    if (this.known.size >= MAX_KNOWN) this.known.delete(this.known.values().next().value!);
    this.known.add(value);
    this.embedded = undefined;
  }

  /** Adds the text of a secret field. Its substrings are masked too, and so is a card number without its spaces. */
  addTyped(value: unknown): void {
    if (typeof value !== 'string' || value === MASK) return;
    this.add(value);
    for (const spelling of [...spell(value), value.replace(/[\s-]/g, '')]) this.typed.add(spelling);
  }

  include(other: Secrets): void {
    for (const value of other.known) this.add(value);
    for (const run of other.typed.fragments) this.typed.add(run);
  }

  /** Remembers the value of `token`, but not that of `tokenError`, which is a message. */
  addUnder(key: string, value: unknown): void {
    if (IS_SECRET.test(words(key))) this.add(value);
  }

  /** The known secrets, without the prefixes that typing a password produces. */
  get values(): string[] {
    const sorted = [...this.known].sort();
    return sorted.filter((value, at) => !sorted[at + 1]?.startsWith(value));
  }

  /** Masks only the known values, and not text that merely looks like a secret. */
  redactKnown(text: string): string {
    if (this.known.size === 0) return text;
    if (this.known.has(text)) return MASK;
    for (const secret of text.length < MIN_EMBEDDED ? [] : (this.embedded ??= this.spellings()))
      text = text.replaceAll(secret, MASK);
    return text;
  }

  redact(text: string): string {
    text = this.redactKnown(text);
    text = this.typed.redact(text, MASK);
    if (!MAY_HOLD_SECRET.test(text)) return text;
    return text
      .replace(PAIR, (pair, key: string, bare?: string, quoted?: string, single?: string) => {
        if (!isSecretKey(key.replace(/%5[BD]/gi, ' '))) return pair;
        return pair.slice(0, -(bare ?? quoted ?? single!).length) + MASK;
      })
      .replace(HEADER, `$1${MASK}`)
      .replace(BEARER, `$1${MASK}`)
      .replace(JWT, MASK)
      .replace(USER_INFO, `$1${MASK}@`);
  }

  private spellings(): string[] {
    const whole = this.values.filter(({ length }) => length >= MIN_EMBEDDED);
    return [...new Set(whole.flatMap(spell))].sort((a, b) => b.length - a.length);
  }
}
