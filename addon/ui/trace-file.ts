import { checkTraceSize, parseTrace } from '../trace/parse';
import type { Trace } from '../trace/trace';

/** Reads a file that the user chose. The error's message begins with the file's name. */
export async function openTrace(file: File): Promise<Trace> {
  try {
    checkTraceSize(file.size);
    return parseTrace(new Uint8Array(await file.arrayBuffer()));
  } catch (cause) {
    throw new Error(`${file.name}: ${(cause as Error).message}.`, { cause });
  }
}

/** Downloads a trace, under the name that the test runner gives it. */
export function saveTrace(trace: Trace): void {
  const href = URL.createObjectURL(new Blob([JSON.stringify(trace)], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: `${trace.story.id}.json` }).click();
  // The download may wait on a dialog before it reads the blob.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
