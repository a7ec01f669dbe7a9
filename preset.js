// Storybook 8 and 9 look for this file, and not at `exports`, when main.ts gives the addon's absolute path.
export * from './dist/preset.cjs';
