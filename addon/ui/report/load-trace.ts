import type { Trace } from '../../trace/trace';
import type { TraceSlot } from './report';

/** An unpacked trace can be large. We keep the two that a race's page needs, and two for the previous page. */
const MAX_CACHED_TRACES = 4;
const loaded = new Map<TraceSlot, Promise<Trace>>();

async function unpack(slot: TraceSlot): Promise<Trace> {
  const packed = atob(document.getElementById(`trace-${slot}`)!.textContent);
  const bytes = Uint8Array.from(packed, (char) => char.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

/** Unpacks one of the traces in the page. Repeated calls return the same promise, as Suspense requires. */
export function loadTrace(slot: TraceSlot): Promise<Trace> {
  const trace = loaded.get(slot) ?? unpack(slot);
  loaded.delete(slot);
  loaded.set(slot, trace);
  if (loaded.size > MAX_CACHED_TRACES) loaded.delete(loaded.keys().next().value!);
  return trace;
}
