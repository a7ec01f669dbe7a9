import { createRoot } from 'react-dom/client';
import type { Report } from './report';
import { App } from './App';

const report = JSON.parse(document.getElementById('report')!.textContent) as Report;

createRoot(document.getElementById('root')!).render(<App report={report} />);
