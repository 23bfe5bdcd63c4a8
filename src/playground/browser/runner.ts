import type { Offer } from '../case.js';
import type { ToPage, ToWorker } from './protocol.js';

/** Work speaks at least every two seconds. Seconds are counted and not timed, so that a machine's sleep is no silence. */
export const SILENT_SECONDS = 10;

/**
 * A worker from a `data:` address has an origin of its own, and so none of the page's storage. It inherits the page's
 * policy, and so has no network. It speaks through a port, so a typed text's `postMessage` is not heard.
 */
const START = 'data:text/javascript,onmessage=({data,ports})=>Function("port",data)(ports[0])';

export function unpack({ gzipped }: Offer['worker']): Promise<string> {
  const bytes = Uint8Array.from(atob(gzipped), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).text();
}

/** A worker, in which all of an algorithm's code runs. */
export class Runner {
  ended = false;
  private readonly worker = new Worker(START);
  private readonly port: MessagePort;
  private readonly watchdog: number;

  /** `onSilence` is called each time that it falls silent. */
  constructor(code: Promise<string>, hear: (message: ToPage) => void, onSilence: () => void) {
    const { port1, port2 } = new MessageChannel();
    let seconds = 0;
    this.port = port1;
    port1.onmessage = ({ data }: MessageEvent<ToPage>) => {
      seconds = 0;
      if (!this.ended) hear(data);
    };
    this.worker.onerror = ({ message }) =>
      this.ended || hear({ type: 'failed', why: message || 'the browser refused to run it' });
    void code.then((text) => this.worker.postMessage(text, [port2]));
    this.watchdog = window.setInterval(() => ++seconds === SILENT_SECONDS && onSilence(), 1000);
  }

  tell(message: ToWorker): void {
    this.port.postMessage(message);
  }

  end(): void {
    this.ended = true;
    this.worker.terminate();
    this.port.close();
    clearInterval(this.watchdog);
  }
}
