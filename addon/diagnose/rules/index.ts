export const RULE_IDS = [
  'unguarded-update',
  'late-update',
  'missing-await',
  'act-misuse',
  'render-loop',
  'stale-response',
  'leaked-work',
  'unhandled-request',
  'needless-act',
  'fixed-sleep',
  'slow-wait',
] as const;

export type RuleId = (typeof RULE_IDS)[number];
