import { expect, test } from 'vitest';
import { packageOf, projectPath } from './project-path';

const DEV = { addon: 'dist', project: '/repo/app', served: '/repo/app' };

test.each([
  ['project:///src/A.tsx', '/assets/a.js', { addon: 'dist' }, 'src/A.tsx'],
  ['webpack://@scope/app/./src/A.tsx?1a', '/main.js', DEV, 'src/A.tsx'],
  ['A.tsx', '/src/my%20folder/A.tsx?t=1', DEV, 'src/my folder/A.tsx'],
  ['/repo/app/src/A.tsx', '/src/A.tsx', DEV, 'src/A.tsx'],
  ['A.tsx', '/@fs/repo/ui/A.tsx', DEV, '../ui/A.tsx'],
  ['A.tsx', '/src/A.tsx', { ...DEV, project: '/repo' }, 'app/src/A.tsx'],
  ['A.tsx', '/@fs/C:/repo/A.tsx', { ...DEV, project: 'C:/repo' }, 'A.tsx'],
])('%s in %s', (source, script, layout, path) =>
  expect(projectPath(source, `http://localhost${script}`, layout)).toBe(path),
);

test.each([
  ['src/A.tsx', undefined],
  ['../node_modules/axios/lib/a.js', 'axios'],
  ['node_modules/.pnpm/@mui+material@7/node_modules/@mui/material/a.js', '@mui/material'],
])('the package of %s', (path, name) => expect(packageOf(path)).toBe(name));
