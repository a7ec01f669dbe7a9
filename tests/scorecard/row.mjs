const of = (part, whole) => `${part} of ${whole}`;

function faultsCell(faults) {
  const real = faults.filter(({ isFault }) => isFault);
  const count = (field) => real.filter((fault) => fault[field]).length;
  const repaired = real.some(({ isRepaired }) => isRepaired === undefined) ? '' : `, ${count('isRepaired')} repaired`;
  return `${of(count('isNamed'), real.length)} named${repaired}, ${faults.length - real.length} more harmless`;
}

/** A table in Markdown, with its head and one row. */
export function formatRow(name, { tests, changed, statuses, verdicts, lines, findings, cpu, fix, faults }) {
  const share = lines.total > 0 ? ` (${(Math.floor((1000 * lines.right) / lines.total) / 10).toFixed(1)}%)` : '';
  const cells = {
    Suite: name,
    Tests: tests,
    'Results changed': changed.changed.length + (changed.flaky.length > 0 ? ` (${changed.flaky.length} flaky)` : ''),
    'Statuses right': of(statuses.total - statuses.wrong.length, statuses.total),
    "React's warnings matched":
      of(verdicts.matched, verdicts.warnings) + (verdicts.extra ? `, ${verdicts.extra} extra` : ''),
    'Lines right': of(lines.right, lines.total) + share,
    Findings:
      Object.entries(findings)
        .map(([rule, all]) => `${all.length} ${rule}`)
        .join(', ') || 'none',
    CPU: `${cpu.toFixed(2)}×`,
    ...(fix && { 'Silenced by fix': of(fix.silenced, fix.warning), 'Broken by fix': fix.broken.length }),
    ...(faults && { 'Seeded faults': faultsCell(faults) }),
  };
  const line = (texts) => `| ${texts.map((text) => `${text}`.replace(/[|\p{Cc}]/gu, ' ')).join(' | ')} |`;
  const heads = Object.keys(cells);
  return [line(heads), line(heads.map(() => '---')), line(Object.values(cells))].join('\n');
}
