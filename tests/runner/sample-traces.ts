import type { Finding } from '../../addon/trace/finding';
import type { StoredTrace } from '../../addon/store/stored-trace';

/** Text that means something to HTML, XML, Markdown, a terminal or a CI runner. */
export const HOSTILE =
  '</script><!--<script><img src=x id="injected">]]>&amp; ``` **@all** \u001b[2J\u0000\ud800\n::error::forged %0A ##[error]';

export const finding = (fields: Partial<Finding> = {}): Finding => ({
  rule: 'late-update',
  severity: 'error',
  message: 'Profile set `user` 84 ms after the play function returned.',
  events: [2],
  cause: 'mount → GET /api/user (200, 120 ms) → src/Profile.tsx:21',
  fix: "await canvas.findByText('Ada')",
  source: { file: 'src/Profile.tsx', line: 21 },
  key: `${fields.rule ?? 'late-update'} Profile.user`,
  ...fields,
});

/** A small trace of a story that passed under `test: 'error'`. */
export const trace = (id: string, fields: Partial<StoredTrace> = {}): StoredTrace => ({
  version: 1,
  story: { id, title: 'Samples', name: id },
  status: 'passed',
  duration: 140,
  unobserved: [],
  counts: { act: 0, awaited: 1, free: 0, unguarded: 0, late: 0 },
  pending: [],
  events: [
    { kind: 'phase', id: 1, at: 0, end: 140, name: 'playing' },
    { kind: 'update', id: 2, at: 120, component: 'Profile', instance: 1, verdict: 'awaited', type: 'state' },
  ],
  findings: [],
  policy: { test: 'error' },
  ...fields,
});
