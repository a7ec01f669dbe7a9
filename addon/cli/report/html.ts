import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import type { Trace } from '../../trace/trace';
import { offline } from './offline';
import type { Report } from '../../ui/report/report';

/** A trace as the page holds it: small, free of markup, and no work for the browser until its story is opened. */
export const pack = (trace: Trace): string =>
  gzipSync(JSON.stringify({ ...trace, snapshots: trace.snapshots && offline(trace.snapshots) }), { level: 3 }).toString(
    'base64',
  );

/** The report's page, in parts, since the whole may be longer than a string can be. `app` is its script. */
export function* html(report: Report, packed: readonly string[], app: string): Generator<string> {
  const script = app.replace(/<(?=!--|\/script)/gi, '\\x3c');
  const hash = createHash('sha256').update(script).digest('base64');
  // A snapshot can refer to a server in more ways than `offline` removes, so this policy blocks all requests.
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data: blob:; font-src data:`;
  yield `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>Act Timeline report</title>
<link rel="icon" href="data:,">
<div id="root"><noscript>This report needs JavaScript.</noscript></div>
<script type="application/json" id="report">${JSON.stringify(report).replaceAll('<', '\\u003c')}</script>
`;
  for (const [slot, text] of packed.entries()) yield `<script type="text/plain" id="trace-${slot}">${text}</script>\n`;
  yield `<script>${script}</script>\n</html>\n`;
}
