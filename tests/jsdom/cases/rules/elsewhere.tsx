// Code that lies outside the tests' files.
import { Component, createContext, useReducer } from 'react';

export const pause = (ms) => new Promise((wake) => setTimeout(wake, ms));

export const every = (work, ms) => setInterval(work, ms); // @every

export function fetchThen(onAnswer) {
  void Promise.resolve('calm').then((answer) => onAnswer(answer));
}

export class Patchable extends Component {
  patch(fields) {
    this.setState(fields);
  }
}

export const Notices = createContext(() => {});

export function NoticeBoard({ children }) {
  const [notice, dispatch] = useReducer((_, { text }) => text, '');
  const post = (text) => dispatch({ text });
  return (
    <Notices.Provider value={post}>
      {children}
      {notice}
    </Notices.Provider>
  );
}
