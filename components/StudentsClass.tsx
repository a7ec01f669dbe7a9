import { Component, type ReactNode } from 'react';
import { request } from './api';
import { NameFilter } from './NameFilter';
import { Names } from './Names';
import type { Resource } from './use-resource';

interface State {
  name: string;
  students: Resource<string[]>;
}

/** `Students`, written as a class. */
export class StudentsClass extends Component<object, State> {
  state: State = { name: '', students: { status: 'loading' } };
  private controller?: AbortController;

  componentDidMount(): void {
    void this.load();
  }

  componentDidUpdate(_: object, previous: State): void {
    if (previous.name !== this.state.name) void this.load();
  }

  componentWillUnmount(): void {
    this.controller?.abort();
  }

  private filter = (name: string): void => {
    if (name !== this.state.name) this.setState({ name, students: { status: 'loading' } });
  };

  private async load(): Promise<void> {
    this.controller?.abort();
    this.controller = new AbortController();
    const { signal } = this.controller;
    const query = new URLSearchParams({ name: this.state.name });
    try {
      const data = await request<string[]>(`/api/students?${query}`, { signal });
      this.setState({ students: { status: 'loaded', data } });
    } catch {
      if (!signal.aborted) this.setState({ students: { status: 'failed' } });
    }
  }

  render(): ReactNode {
    return (
      <section className="card">
        <h2>Students</h2>
        <NameFilter onFilter={this.filter} />
        <Names names={this.state.students} of="students" />
      </section>
    );
  }
}
