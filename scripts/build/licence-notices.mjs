import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../source.mjs';

const PACKAGE_FOLDER = /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

/** For a package that names its licence and does not include it. This project's own has the same terms. */
function standardTerms(name, license) {
  if (license !== 'MIT') throw new Error(`${name} is bundled, but holds no text of its licence (${license}).`);
  return /Permission is hereby granted[^]*/.exec(readFileSync(join(ROOT, 'LICENSE'), 'utf8'))[0].trim();
}

function notice(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^(licen[cs]e|copying)/i.test(entry));
  const text = file
    ? readFileSync(join(folder, file), 'utf8').trim()
    : `Copyright (c) ${author?.name ?? author ?? `the authors of ${name}`}\n\n${standardTerms(name, license)}`;
  return `${name} ${version} (${license})\n\n${text}\n`;
}

/** The licence of every package that one of these bundled files belongs to. */
export function licenceNotices(files) {
  const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []));
  const notices = [...new Set([...folders].map(notice))].sort();
  return ['The files in this folder include the following software.\n', ...notices].join(`\n${'-'.repeat(80)}\n\n`);
}
