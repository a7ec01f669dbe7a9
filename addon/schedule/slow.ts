import { stall, type Following } from './log';

/** How often to check how long the thread has been busy. A shorter gap counts as normal timer inaccuracy. */
const BEAT = 4;

/** Multiplies the duration of responses, imports and long tasks. Timers and timeouts stay as they are. */
export function slowDown(following: Following): void {
  const { schedule, run, natives, log } = following;
  const change = schedule.find((one) => one.type === 'slow');
  if (!change) return;
  const more = change.factor - 1;
  log.meet(change);

  run.interceptors.add(async (request): Promise<'deliver'> => {
    await request.arrived;
    if (log.over || request.event.held || request.isInFirstTask) return 'deliver';
    const endDelay = log.delay(request.event.id);
    await natives.sleep((run.now() - request.event.at) * more);
    endDelay();
    return 'deliver';
  });

  // Another process transforms a module. It would work on through a stall, so its time is added once it is done.
  let owed = 0;
  function payForImport(): void {
    if (owed === 0 || log.over || run.isImporting?.()) return;
    const ms = owed;
    owed = 0;
    stall(following, ms, run.events.at(-1)!.id);
    due += ms;
  }
  run.on('change', payForImport);

  let due = natives.now() + BEAT;
  function beat(): void {
    if (log.over) return;
    const busy = natives.now() - due;
    if (busy > BEAT) stall(following, busy * more, run.events.at(-1)!.id);
    if (run.isImporting?.()) owed += (BEAT + (busy > BEAT ? 0 : busy)) * more;
    payForImport();
    due = natives.now() + BEAT;
    natives.setTimeout(beat, BEAT);
  }
  natives.setTimeout(beat, BEAT);
}
