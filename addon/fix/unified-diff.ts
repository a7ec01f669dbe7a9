import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';

/** What `git apply` takes, in the folder that the name is relative to. */
export const unifiedDiff = (name: string, before: string, after: string, context = 3): string =>
  createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, {
    context,
    headerOptions: FILE_HEADERS_ONLY,
  });
