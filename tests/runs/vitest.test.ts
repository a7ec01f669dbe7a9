import { declareChecks } from './declare-checks.mjs';

declareChecks('vitest');
