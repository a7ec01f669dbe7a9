import { expect } from '@storybook/test';

/** Checks that `work` throws or rejects, with such a message. */
export async function expectError(work, message) {
  const error = await Promise.resolve()
    .then(work)
    .then(
      () => new Error('It did not fail.'),
      (thrown) => thrown,
    );
  await expect(error.message).toMatch(message);
}
