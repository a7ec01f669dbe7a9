// Vitest runs this before each test file.
import * as vitest from 'vitest';
import { load, setUp } from './hosts/vitest/set-up';

// In browser mode the Storybook addon is the host.
if (!('__vitest_browser__' in globalThis)) await setUp(vitest, (name) => load(`vitest/${name}`));
