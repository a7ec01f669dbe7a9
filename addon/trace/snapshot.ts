import * as v from 'valibot';

export const SnapshotsSchema = v.object({});
