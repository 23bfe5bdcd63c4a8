import { serveTask } from '../threads/serve.js';
import { attempt } from './attempt.js';

serveTask(attempt);
