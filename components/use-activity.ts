import { useResource, type Resource } from './use-resource';

/** Something to do today. */
export const useActivity = (): Resource<string> => useResource('/api/activity');
