function from(variable: string, how: string): string {
  const url = process.env[variable];
  if (!url) throw new Error(`${variable} is not set. Run \`npm test\`, or first \`node scripts/fixtures.mjs${how}\`.`);
  return url.replace(/\/$/, '');
}

/** The Storybooks under test, without a trailing slash. Read them inside a test or a hook. */
export const urls = {
  /** The static build of the project's own Storybook. */
  get catalogue(): string {
    return from('CATALOGUE_URL', ' --catalogue');
  },
  /** The static build of the fixture stories. */
  get fixtures(): string {
    return from('FIXTURES_URL', '');
  },
  /** The static build of the fixture stories without the addon. */
  get bare(): string {
    return from('BARE_URL', ' --bare');
  },
  /** The dev server of the fixture stories. */
  get dev(): string {
    return from('DEV_URL', ' --dev');
  },
};
