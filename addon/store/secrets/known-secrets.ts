import { isAbsolute } from 'node:path';
import { isSecretKey, redactCode, Secrets } from '../../record/secrets/secrets';
import type { Lines, LinesOf } from '../../trace/code';
import { MASK } from '../../trace/mask';
import { isDistinctive, secretsAt } from '../../trace/secret-places';
import type { Trace } from '../../trace/trace';

/** These endings suggest a secret in the name of an environment variable, though not in the name of a property. */
const SECRET_ENDING = /(?:^|_)(?:KEY|AUTH|PASS|DSN|PAT)$/i;
/** Tests type these words as passwords, but they also appear all over the test code, so we do not mask them. */
const COMMON_WORD = /^(?:password|secret)$/i;

/** Saved because a test can stub the global. */
const ownProcess = process;

/** Cached, because every test checks every environment variable. */
const verdicts = new Map<string, boolean>();

function isSecretName(name: string): boolean {
  if (!verdicts.has(name)) verdicts.set(name, isSecretKey(name) || SECRET_ENDING.test(name));
  return verdicts.get(name)!;
}

/**
 * The values of environment variables with secret names. A value that could be an ordinary word is returned in quotes,
 * as a trace shows a string. The shell's `PWD` and the path of a key file are not secrets.
 */
export const environmentSecrets = (env: NodeJS.ProcessEnv = ownProcess.env ?? {}): string[] =>
  Object.keys(env)
    .filter(isSecretName)
    .flatMap((name) => {
      // Under Jest, a test can store a value of any type in `process.env`.
      const value = String(env[name] ?? '');
      const isPath = isAbsolute(value) && /(?:PWD|_FILE|_PATH|_DIR)$/i.test(name);
      if (isPath || value.length < 6 || COMMON_WORD.test(value)) return [];
      return isDistinctive(value) ? value : `"${value}"`;
    });

/**
 * Whether the value is also an identifier, as in `{ accessToken: 'accessToken' }`, where the name must stay visible.
 */
const isAlsoName = (value: string, code: string): boolean =>
  /^[A-Za-z_]+$/.test(value) && new RegExp(`(?<![\\w'"\`])${value}\\s*[(.=:,;)}]`).test(code);

/** The secrets from several runs and from the environment, which are masked in all output about any of those runs. */
export class KnownSecrets {
  private readonly everywhere = new Secrets();
  /** The secrets as they would appear in a test's id, if they are part of its name. */
  private readonly inIds = new Secrets();
  /** The secrets that could be ordinary words, by file. They are masked only at the start of a string in that file. */
  private readonly words = new Map<string, Set<string>>();
  private readonly recovered = new Set<string>();

  constructor() {
    for (const value of environmentSecrets()) this.add(value);
  }

  /** The secrets that are masked everywhere. */
  get values(): string[] {
    return this.everywhere.values;
  }

  add(value: string): void {
    this.everywhere.add(value);
    const inId = (value.toLowerCase().match(/[a-z\d]+/g) ?? []).join('-');
    if (isDistinctive(inId)) this.inIds.add(inId);
  }

  /** Reads a run's secrets from the source files, at the locations that its trace lists. */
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

  /** Masks a line of a source file. */
  maskCode(file: string, text: string): string {
    let masked = redactCode(this.maskMessage(text));
    for (const word of this.words.get(file) ?? [])
      for (const quote of '\'"`')
        masked = masked
          .replaceAll(quote + word + quote, quote + MASK + quote)
          .replaceAll(`${quote}${word}{`, `${quote}${MASK}{`);
    return masked;
  }

  /** Wraps `linesOf` so that each line is masked when it is read. */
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

  /** Returns plain data with each string in it masked. */
  mask<Data>(data: Data): Data {
    if (this.values.length === 0) return data;
    const json = JSON.stringify(data);
    if (this.maskText(json) === json) return data;
    return JSON.parse(json, (_, value: unknown) => (typeof value === 'string' ? this.maskText(value) : value)) as Data;
  }
}
