import * as v from 'valibot';

export const ScheduledSchema = v.object({});
