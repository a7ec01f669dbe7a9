// Reads from Node what is pending, without replacing anything. Node has no public list of its timers or sockets, so
// this file holds all that we know of its private names.

interface Timeout {
  _idlePrev?: Timeout;
  _onTimeout?: unknown;
  _repeat?: number | null;
  _destroyed?: boolean;
  hasRef(): boolean;
}

interface Socket {
  connecting?: boolean;
  remotePort?: number;
  /** Set on the server's end of a connection. */
  server?: unknown;
}

interface NodeProcess {
  getBuiltinModule?(name: 'node:timers'): {
    setTimeout(callback: () => void, delay: number): Timeout;
    clearTimeout(timer: Timeout): void;
  };
  _getActiveHandles?(): Socket[];
}

const node = globalThis.process as unknown as NodeProcess | undefined;
// A fake clock replaces the module's functions too, so we copy them as the toolkit loads.
const { setTimeout: start, clearTimeout: cancel } = node?.getBuiltinModule?.('node:timers') ?? {};

/** Returns true while a piece of work is pending. */
type IsPending = () => boolean;

/** Node keeps one linked list of timers for each delay, so a new timer leads to the others with its delay. */
function timeoutsWithDelay(delay: number): Timeout[] {
  const own = start!(() => {}, delay);
  const found: Timeout[] = [];
  for (let other = own._idlePrev; other && other !== own; other = other._idlePrev) {
    if (other._onTimeout && !other._repeat && other.hasRef()) found.push(other);
  }
  cancel!(own);
  return found;
}

/** HTTP clients let go of an idle connection, so one that keeps the process alive has a request in flight. */
const openConnections = (): Socket[] =>
  node!._getActiveHandles!().filter(({ connecting, remotePort, server }) => !server && (connecting || remotePort));

/** The timeouts of at most `longest` milliseconds, and the requests. Returns undefined before Node 20.16. */
export function pendingInNode(longest: number): IsPending[] | undefined {
  if (!start || 'clock' in start || !node?._getActiveHandles) return undefined;
  const timeouts = Array.from({ length: longest }, (_, at) => timeoutsWithDelay(at + 1)).flat();
  return [
    ...timeouts.map((timeout) => () => !timeout._destroyed),
    ...openConnections().map((socket) => () => openConnections().includes(socket)),
  ];
}
