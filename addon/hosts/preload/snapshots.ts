import { aroundFsCalls } from './fs-calls';

/** Jest's own code that saves snapshots, in their files or inline. */
const JEST_SAVERS = /[\\/](?:jest-snapshot|@jest[\\/]snapshot-utils)[\\/]build[\\/]/;
/** Vitest saves and removes snapshots through these methods of its `snapshotEnvironment`. */
const VITEST_SAVERS = /^(save|remove)SnapshotFile$/;

/** Whether the nearest caller outside this file and `graceful-fs` is a runner's snapshot code. */
function isSavingSnapshots(): boolean {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: (_: Error, sites: NodeJS.CallSite[]) => sites, stackTraceLimit: 10 });
  try {
    const sites = (new Error().stack as unknown as NodeJS.CallSite[]).filter((site) => site.getFileName());
    const own = sites[0]?.getFileName();
    const caller = sites.find((site) => site.getFileName() !== own && !site.getFileName()!.includes('graceful-fs'));
    return JEST_SAVERS.test(caller?.getFileName() ?? '') || VITEST_SAVERS.test(caller?.getFunctionName() ?? '');
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

/** Discards snapshot writes. A runner saves new snapshots even without an update flag. Those tests still pass. */
export function dropSnapshotWrites(): void {
  aroundFsCalls(['writeFile', 'unlink', 'mkdir'], (call, args, form) => {
    if (form === 'callback' || !isSavingSnapshots()) return call(...args);
    return form === 'promise' ? Promise.resolve() : undefined;
  });
}
