import { Component, type ReactNode } from 'react';
import { Failure } from './Failure';

interface Props {
  children?: ReactNode;
}

interface State {
  error?: Error;
}

/** Shows a fallback in place of a child that throws. Retry mounts the child anew. */
export class ErrorBoundary extends Component<Props, State> {
  state: State = {};

  static getDerivedStateFromError(error: Error): State {
    return { error };
  }

  render(): ReactNode {
    const { error } = this.state;
    if (!error) return this.props.children;

    return (
      <div className="card">
        <Failure onRetry={() => this.setState({ error: undefined })}>Something broke: {error.message}</Failure>
      </div>
    );
  }
}
