import { serveTask } from '../threads/worker-side.js';
import { attempt } from './attempt.js';

serveTask(attempt);
