import { expect, test } from 'vitest';
import { componentName, stateName } from './state-name';

/** `^` marks where the source map points. */
function nameIn(source) {
  const lines = source.split('\n');
  const at = lines.findIndex((line) => line.includes('^'));
  return stateName(source.replace('^', '').split('\n'), at + 1, lines[at].indexOf('^'));
}

test.each([
  ['const [user, setUser] = ^useState<User>();', 'user'],
  ['^  const [user, setUser] = React.useState(null);', 'user'],
  ['const [a] = useState(), [b] = ^useState();', 'b'],
  ['const [\n  items,\n  dispatch,\n] =\n  ^useReducer(reduce, []);', 'items'],
  ['const [, setTick] = ^useState(0);', 'tick'],
  ['const [{ user, failed }, setPage] = ^useState({});', 'page'],
  ['const [[x, y], setPoint] = ^useState([0, 0]);', 'point'],
  ['const [n, set]: [number, Setter] = ^useState(0);', 'n'],
  ['const posts = ^useSelector(selectPosts);', 'posts'],
  ['const { data, error } = ^useQuery(options);', 'useQuery'],
  ['const a = 1;\nreturn ^useSyncExternalStore(subscribe, read);', undefined],
  ['f({ a: 1, password: 2 })\nconst [signIn] = ^useMutation(SIGN_IN)', 'signIn'],
  ['const a = ^other();', undefined],
])('%j', (source, name) => expect(nameIn(source)).toBe(name));

test('an anonymous component has the name of its top-level variable', () => {
  expect(componentName(['const other = 1;', 'export const Row = memo(() => {', '  const [a] = useState();'], 3)).toBe(
    'Row',
  );
  expect(componentName(['const Other = 1;', 'export default memo(() => {', '  useState();'], 3)).toBeUndefined();
});
