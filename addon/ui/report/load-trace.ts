import type { Trace } from '../../trace/trace';
import type { TraceSlot } from './report';

/** An unpacked trace can be large. A race's page needs two at once, and this also keeps those of the page before. */
const MAX_CACHED_TRACES = 4;
const loaded = new Map<TraceSlot, Promise<Trace>>();

async function unpack(slot: TraceSlot): Promise<Trace> {
  const packed = atob(document.getElementById(`trace-${slot}`)!.textContent);
  const bytes = Uint8Array.from(packed, (char) => char.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

/** Unpacks one trace of the page. Gives the same promise to each render that asks. */
export function loadTrace(slot: TraceSlot): Promise<Trace> {
  const trace = loaded.get(slot) ?? unpack(slot);
  loaded.delete(slot);
  loaded.set(slot, trace);
  if (loaded.size > MAX_CACHED_TRACES) loaded.delete(loaded.keys().next().value!);
  return trace;
}
