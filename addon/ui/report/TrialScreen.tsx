import { useEffect, useState, type ReactElement } from 'react';
import type { Snapshots } from '../../trace/snapshot';
import { SnapshotFrame } from '../SnapshotFrame';
import { loadTrace } from './load-trace';
import type { TraceSlot } from './report';

/** What the user sees in a trial. A page has more of these than traces are cached, so it cannot suspend on its trace. */
export function TrialScreen({ slot, frame }: { slot: TraceSlot; frame: number }): ReactElement {
  const [snapshots, setSnapshots] = useState<Snapshots>();
  useEffect(() => {
    let isShown = true;
    void loadTrace(slot).then((trace) => isShown && setSnapshots(trace.snapshots));
    return () => void (isShown = false);
  }, [slot]);
  return <div className="report-screen">{snapshots && <SnapshotFrame snapshots={snapshots} index={frame} />}</div>;
}
