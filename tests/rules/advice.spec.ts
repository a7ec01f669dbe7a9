import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { isLateRule, RULES } from '../../addon/diagnose/rules';
import { openPreview, storyIds, traceOf, urls } from '../harness';

const FILE = 'tests/rules/advice.stories.tsx';
const lines = readFileSync(FILE, 'utf8').split('\n');

test("each rule's advice names the line to change, and following it clears the finding", async ({ page }) => {
  await openPreview(page, urls.fixtures);
  const run = async (id, advice) => {
    await page.evaluate((advice) => (window.ADVICE = advice), advice);
    return traceOf(page, id, { snapshots: 'none' });
  };
  const fixes = {};
  const rules = new Set();
  for (const id of await storyIds(urls.fixtures, 'advice--')) {
    const { findings } = await run(id, undefined);
    expect.soft(findings.length, id).toBeGreaterThan(0);
    for (const { rule, fix, library } of findings) {
      rules.add(rule);
      fixes[id] = fix;
      const [, file, line] = /\((?:at|before|after|in) ([^:)]+):?(\d*)\)/.exec(fix) ?? [];
      const isAdvised = rule === 'unhandled-request' || lines[line - 1]?.endsWith('// advised');
      expect.soft([file, isAdvised, library], `${id}: ${fix}`).toEqual([FILE, true, undefined]);
      expect.soft(await run(id, fix), `${id}: ${fix}`).toMatchObject({ status: 'passed', findings: [] });
    }
  }
  expect([...rules].sort()).toEqual(
    RULES.map(({ id }) => id)
      .filter((id) => !isLateRule(id))
      .sort(),
  );
  expect(fixes['advice--heading']).toMatch(/^await canvas\.findByRole\('heading', \{ name: 'Bean stew' \}\)/);
  expect(fixes['advice--leaves-portal']).toMatch(
    /within\(document\.body\).*import \{ expect, waitFor, within \} from '@storybook\/test'$/,
  );
});
