import { mkdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** Returns false if `work` threw. If the output folder is unwritable, writing the first trace reports that. */
export function attempt(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

/** A file with one line of JSON for each entry. Each entry is written as soon as it is added. It never throws. */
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

  /** Rewrites the file with all entries. */
  write(): void {
    const write = (): void => {
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(this.path, this.entries.map((entry) => `${JSON.stringify(entry)}\n`).join(''));
    };
    // Another worker may remove the empty folder between those two calls.
    this.isOnDisk = attempt(write) || attempt(write);
  }

  /**
   * Deletes the file until the next entry is added. Also deletes its folder and that folder's parent if they are empty.
   */
  remove(): void {
    this.isOnDisk = false;
    attempt(() => {
      rmSync(this.path, { force: true });
      rmdirSync(dirname(this.path));
      rmdirSync(dirname(dirname(this.path)));
    });
  }

  /** Restores the file's earlier contents, until the next entry is added. */
  restore(): void {
    const { earlier } = this;
    if (!earlier) return this.remove();
    this.isOnDisk = false;
    attempt(() => writeFileSync(this.path, earlier));
  }
}
