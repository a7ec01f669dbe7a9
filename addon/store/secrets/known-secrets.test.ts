import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { numberLines } from '../../trace/code';
import { placesOfSecrets } from '../../trace/secret-places';
import { diffWithoutSecrets } from '../../cli/fix/masked-diff';
import { environmentSecrets, KnownSecrets } from './known-secrets';

/** What a command knows of a file that was `recorded` when the test ran, and is `now` on disk. */
function learned(value: string, recorded: string, now = recorded): KnownSecrets {
  const secrets = new KnownSecrets();
  secrets.learn({ secretPlaces: placesOfSecrets('a.ts', recorded, [value]) }, () => numberLines(now));
  return secrets;
}

describe('a secret that a run has seen', () => {
  it('is found again in a file that has been edited and formatted, and its place does not hold it', () => {
    fc.assert(
      fc.property(fc.stringMatching(/^[A-Z][a-z]\d[\w!#%&*+=?@.-]{3,20}$/), (value) => {
        const recorded = `test('a', () => {\n  user.type(screen.getByRole('textbox'), '${value}');\n});`;
        const now = `\ufeff// new\r\ntest("a", async () => {\r\n  await user.type(\r\n    screen.getByRole("textbox"),\r\n    "${value}",\r\n  );\r\n});`;
        expect(JSON.stringify(placesOfSecrets('a.ts', recorded, [value]))).not.toContain(value);
        expect(learned(value, recorded, now).mask({ name: `shows ${value}`, at: 1 })).toEqual({
          name: 'shows •••',
          at: 1,
        });
      }),
      { seed: 1 },
    );
  });

  it('is masked whole when only its start was typed', () =>
    expect(learned('Qw7e', "type(a, 'Qw7erty9{Enter}')").maskText('Qw7erty9')).toBe('•••'));

  it('is masked only as a string of its own file if it is an ordinary word', () => {
    const secrets = learned('garden', "type(a, 'garden')");
    const line = "garden('garden')";
    expect([secrets.maskCode('a.ts', line), secrets.maskCode('b.ts', line)]).toEqual(["garden('•••')", line]);
  });

  it('leaves a name alone that is spelled like it', () => {
    const line = "login({ accessToken: 'accessToken' }).accessToken;";
    expect(learned('accessToken', line).maskCode('a.ts', line)).toBe("login({ accessToken: '•••' }).accessToken;");
  });

  it('costs a diff its context before it is masked there', () => {
    const lines = ["const word = 'Qw7erty9';", 'a();', 'b();', 'c();'];
    const secrets = learned('Qw7erty9', lines[0]!);
    const diffAt = (at: number) =>
      diffWithoutSecrets('a.ts', `${lines.join('\n')}\n`, `${lines.with(at, 'await d();').join('\n')}\n`, secrets);
    expect(diffAt(2)).toEqual({ isMasked: false, diff: expect.stringContaining('@@\n a();\n-b();') });
    expect(diffAt(1)).toEqual({ isMasked: true, diff: expect.stringContaining(" const word = '•••';") });
  });
});

it.each([
  ["const adminPassword = 'letmein';", "const adminPassword = '•••';"],
  ['<Form token="letmein" type="password" />', '<Form token="•••" type="password" />'],
  ["user.type(getByLabelText('Password'), 'letmein');", "user.type(getByLabelText('Password'), '•••');"],
  ["const passwordError = 'Too short';", "const passwordError = 'Too short';"],
])('code that has not run is masked by its looks: %s', (line, masked) =>
  expect(new KnownSecrets().maskCode('a.ts', line)).toBe(masked),
);

it('takes the variables with secret names, and no others', () => {
  const env = {
    SHOP_KEY: 'Ab12cd34',
    DB_PASSWORD: 'postgres',
    PWD: '/home/a1',
    KEYBOARD: 'Ab12cd35',
    USE_TOKEN: 'true',
  };
  expect(environmentSecrets(env)).toEqual(['Ab12cd34', '"postgres"']);
});
