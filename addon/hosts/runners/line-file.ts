import { mkdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** False if the work threw. Where the output folder cannot be written, the first trace fails too, and says why. */
export function attempt(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

/** A file with a line of JSON for each entry, which is on disk as soon as it has been added. It never throws. */
export class LineFile<Entry> {
  readonly entries: Entry[] = [];
  private earlier?: Buffer;
  private isOnDisk = false;

  constructor(private readonly path: string) {
    attempt(() => (this.earlier = readFileSync(path)));
  }

  add(entry: Entry): void {
    this.entries.push(entry);
    // `appendFileSync` would go through a test's spy on `writeFileSync`.
    if (this.isOnDisk) attempt(() => writeFileSync(this.path, `${JSON.stringify(entry)}\n`, { flag: 'a' }));
    else this.write();
  }

  /** Writes all entries anew. */
  write(): void {
    const write = (): void => {
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(this.path, this.entries.map((entry) => `${JSON.stringify(entry)}\n`).join(''));
    };
    // Another worker may remove the empty folder between those two calls.
    this.isOnDisk = attempt(write) || attempt(write);
  }

  /** Takes it off the disk until the next entry, with its folder and the one above if that leaves them empty. */
  remove(): void {
    this.isOnDisk = false;
    attempt(() => {
      rmSync(this.path, { force: true });
      rmdirSync(dirname(this.path));
      rmdirSync(dirname(dirname(this.path)));
    });
  }

  /** Puts back what the file held before, until the next entry. */
  restore(): void {
    const { earlier } = this;
    if (!earlier) return this.remove();
    this.isOnDisk = false;
    attempt(() => writeFileSync(this.path, earlier));
  }
}
