import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MASK } from '../../trace/mask';
import { isSecretKey, Secrets } from './secrets';

test.each([
  'password',
  'newPassword',
  'access_token',
  'X-Api-Key',
  'apiKey',
  'Authorization',
  'set-cookie',
  'CLIENT_SECRET',
  'password2',
])('%s is a secret key', (key) => expect(isSecretKey(key)).toBe(true));

test.each(['passenger', 'tokenizer', 'secretary', 'key', 'author'])('%s is not', (key) =>
  expect(isSecretKey(key)).toBe(false),
);

test.each([
  ['/a?user=ada&token=abc&page=2', `/a?user=ada&token=${MASK}&page=2`],
  ['/a?user%5Bpassword%5D=abc', `/a?user%5Bpassword%5D=${MASK}`],
  ['/a?next=/b?token=abc', `/a?next=/b?token=${MASK}`],
  ['{"name":"ada","password":"a b"}', `{"name":"ada","password":"${MASK}"}`],
  ['"{\\"token\\":\\"abc\\"}"', `"{\\"token\\":\\"${MASK}\\"}"`],
  ["expected { password: 'a b' } to equal", `expected { password: '${MASK}' } to equal`],
  ['https://ada:abc@example.com/', `https://${MASK}@example.com/`],
  ['Authorization: Basic YWRh', `Authorization: ${MASK}`],
  ['sent Bearer abc.def', `sent Bearer ${MASK}`],
  ['/files/eyJhbGciOiJIUzI1NiJ9.e30.abc/x', `/files/${MASK}/x`],
  ['Password: at least 8 letters', 'Password: at least 8 letters'],
])('%s', (text, redacted) => expect(new Secrets().redact(text)).toBe(redacted));

test('the prefixes of a typed password are masked alone, and the whole of it anywhere', () => {
  const secrets = new Secrets();
  for (const typed of ['h', 'hunt', 'hunter 2']) secrets.add(typed);
  expect(['h', 'hunt', 'the hunt', '?p=hunter%202', '?p=hunter+2'].map((text) => secrets.redact(text))).toEqual([
    MASK,
    MASK,
    'the hunt',
    `?p=${MASK}`,
    `?p=${MASK}`,
  ]);
});

test('a known secret survives in no spelling, and redacting twice changes nothing', () => {
  const secret = fc.string({ minLength: 4, unit: 'grapheme-ascii' }).map((text) => `S${text}`);
  fc.assert(
    fc.property(
      secret,
      fc.constantFrom(String, encodeURIComponent, (text) => JSON.stringify(text).slice(1, -1)),
      (value, spell) => {
        const secrets = new Secrets();
        secrets.add(value);
        const redacted = secrets.redact(`before ${spell(value)} after`);
        expect(redacted).toBe(`before ${MASK} after`);
        expect(secrets.redact(redacted)).toBe(redacted);
      },
    ),
    { seed: 2 },
  );
});
