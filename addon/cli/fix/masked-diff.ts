import { unifiedDiff } from '../../fix/unified-diff';
import type { KnownSecrets } from '../../store/secrets/known-secrets';

/** `git apply` needs at least one line. */
const CONTEXTS = [3, 2, 1];

/** A diff's lines of code, masked. */
export function maskDiff(diff: string, secrets: KnownSecrets): string {
  let file = '';
  return diff.replace(
    /^(?:--- a\/(.*)|\+\+\+ b\/.*|([ +-])(.*))$/gm,
    (line, name?: string, sign?: string, code?: string) => {
      file = name ?? file;
      return sign ? sign + secrets.maskCode(file, code!) : line;
    },
  );
}

/** A diff with no secret in it. It has less context where that is enough, since a masked one cannot be applied. */
export function diffWithoutSecrets(
  name: string,
  before: string,
  after: string,
  secrets: KnownSecrets,
): { diff: string; isMasked: boolean } {
  const diffs = CONTEXTS.map((context) => unifiedDiff(name, before, after, context));
  const whole = diffs.find((diff) => maskDiff(diff, secrets) === diff);
  return { diff: whole ?? maskDiff(diffs[0]!, secrets), isMasked: whole === undefined };
}
