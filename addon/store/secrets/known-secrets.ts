import { isAbsolute } from 'node:path';
import { isSecretKey, redactCode, Secrets } from '../../record/secrets/secrets';
import type { Lines, LinesOf } from '../../trace/code';
import { MASK } from '../../trace/mask';
import { isDistinctive, secretsAt } from '../../trace/secret-places';
import type { Trace } from '../../trace/trace';

/** These endings suggest a secret in an environment variable's name, though not in a property's. */
const SECRET_ENDING = /(?:^|_)(?:KEY|AUTH|PASS|DSN|PAT)$/i;
/** Typed as a password, and also all over a test's code. */
const COMMON_WORD = /^(?:password|secret)$/i;

/** A test can stub the global. */
const ownProcess = process;

/** Cached, because every test checks every environment variable. */
const verdicts = new Map<string, boolean>();

function isSecretName(name: string): boolean {
  if (!verdicts.has(name)) verdicts.set(name, isSecretKey(name) || SECRET_ENDING.test(name));
  return verdicts.get(name)!;
}

/**
 * The values of the variables with secret names. One that could be an ordinary word is given in quotes, as a trace shows
 * a string. The shell's `PWD` and the path of a key's file are no secrets.
 */
export const environmentSecrets = (env: NodeJS.ProcessEnv = ownProcess.env ?? {}): string[] =>
  Object.keys(env)
    .filter(isSecretName)
    .flatMap((name) => {
      // Under Jest a test can put anything there.
      const value = String(env[name] ?? '');
      const isPath = isAbsolute(value) && /(?:PWD|_FILE|_PATH|_DIR)$/i.test(name);
      if (isPath || value.length < 6 || COMMON_WORD.test(value)) return [];
      return isDistinctive(value) ? value : `"${value}"`;
    });

/** As in `{ accessToken: 'accessToken' }`, where the name must stay. */
const isAlsoName = (value: string, code: string): boolean =>
  /^[A-Za-z_]+$/.test(value) && new RegExp(`(?<![\\w'"\`])${value}\\s*[(.=:,;)}]`).test(code);

/** The secrets of many runs and of the environment, to be masked in all that is written of any of them. */
export class KnownSecrets {
  private readonly everywhere = new Secrets();
  /** As the id of a test has them, when they are in its name. */
  private readonly inIds = new Secrets();
  /** By file, those that could be ordinary words. They are masked only where they begin a string there. */
  private readonly words = new Map<string, Set<string>>();
  private readonly recovered = new Set<string>();

  constructor() {
    for (const value of environmentSecrets()) this.add(value);
  }

  /** Those that are masked wherever they stand. */
  get values(): string[] {
    return this.everywhere.values;
  }

  add(value: string): void {
    this.everywhere.add(value);
    const inId = (value.toLowerCase().match(/[a-z\d]+/g) ?? []).join('-');
    if (isDistinctive(inId)) this.inIds.add(inId);
  }

  /** Reads the secrets that a run has seen out of the source files, at the places that its trace names. */
  learn({ secretPlaces = [] }: Pick<Trace, 'secretPlaces'>, linesOf: LinesOf): void {
    for (const place of secretPlaces) {
      const identity = JSON.stringify(place);
      if (this.recovered.has(identity)) continue;
      this.recovered.add(identity);
      const text = Object.values(linesOf(place.file) ?? {}).join('\n');
      for (const value of secretsAt(text, place)) {
        if (isDistinctive(value) && !isAlsoName(value, text)) this.add(value);
        else if (!COMMON_WORD.test(value))
          this.words.set(place.file, (this.words.get(place.file) ?? new Set()).add(value));
      }
    }
  }

  maskText = (text: string): string => this.inIds.redactKnown(this.everywhere.redactKnown(text));

  /** Also masks what only looks like a secret, such as a bearer token. */
  maskMessage = (text: string): string => this.everywhere.redact(this.maskText(text));

  /** For a line of a source file. */
  maskCode(file: string, text: string): string {
    let masked = redactCode(this.maskMessage(text));
    for (const word of this.words.get(file) ?? [])
      for (const quote of '\'"`')
        masked = masked
          .replaceAll(quote + word + quote, quote + MASK + quote)
          .replaceAll(`${quote}${word}{`, `${quote}${MASK}{`);
    return masked;
  }

  /** The same lines, masked as they are read. */
  maskLines =
    (linesOf: LinesOf): LinesOf =>
    (file) => {
      const lines = linesOf(file);
      const get = (all: Lines, number: string | symbol): unknown => {
        const line: unknown = Reflect.get(all, number);
        return typeof line === 'string' ? this.maskCode(file, line) : line;
      };
      return lines && new Proxy(lines, { get });
    };

  /** Plain data, with each string in it masked. */
  mask<Data>(data: Data): Data {
    if (this.values.length === 0) return data;
    const json = JSON.stringify(data);
    if (this.maskText(json) === json) return data;
    return JSON.parse(json, (_, value: unknown) => (typeof value === 'string' ? this.maskText(value) : value)) as Data;
  }
}
