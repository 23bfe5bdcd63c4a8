import { formatName, type Name } from '../../graph/name.js';
import { EVENTS_FORMAT, type Message } from '../recording/frames.js';
import type { Connection, ParticleDetail } from '../serving/connection.js';
import { byId, setText, withStorage } from './dom.js';

const KEY = 'gouda-token';
const RETRY_MS = 1000;
/** The coordinator speaks every two seconds, so a connection this quiet is dead. */
const SILENCE_MS = 20_000;

class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** The way to the coordinator that served the page. It keeps trying, and asks for the token when that is what is missing. */
export class Remote implements Connection {
  private token = withStorage(() => sessionStorage.getItem(KEY)) ?? '';
  private readonly login = byId<HTMLDialogElement>('login');
  private onMessage!: (message: Message) => void;
  private onLost!: (why: string) => void;

  listen(onMessage: Remote['onMessage'], onLost: Remote['onLost']): void {
    [this.onMessage, this.onLost] = [onMessage, onLost];
    byId('login-form').onsubmit = (event) => {
      event.preventDefault();
      this.remember(byId<HTMLInputElement>('token').value.trim());
      this.login.close();
    };
    this.login.onclose = () => this.connect();
    window.onhashchange = () => this.takeToken() && this.login.close();
    this.takeToken();
    this.connect();
  }

  async command(command: string): Promise<string> {
    const body = JSON.stringify({ command });
    const response = await this.request('api/command', { method: 'POST', body });
    return ((await response.json()) as { message: string }).message;
  }

  async particle(name: Name): Promise<ParticleDetail | null> {
    return (await (
      await this.request(`api/particle?at=${encodeURIComponent(formatName(name))}`)
    ).json()) as ParticleDetail | null;
  }

  async scenario(): Promise<string> {
    return (await this.request('api/scenario')).text();
  }

  /** Takes the token out of the address, so that it is neither on show nor copied with a link. */
  private takeToken(): boolean {
    const given = /^#token=(.+)/.exec(location.hash)?.[1];
    if (given === undefined) return false;
    this.remember(given.replace(/%([2-7][\da-f])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))));
    history.replaceState(null, '', location.pathname);
    return true;
  }

  private remember(token: string): void {
    this.token = token;
    withStorage(() => sessionStorage.setItem(KEY, token));
  }

  private async request(path: string, options: RequestInit = {}): Promise<Response> {
    const headers: HeadersInit = this.token ? { authorization: `Bearer ${this.token}` } : {};
    const response = await fetch(path, { ...options, headers, signal: AbortSignal.timeout(SILENCE_MS) }).catch(() => {
      throw new Error('the coordinator does not answer');
    });
    if (!response.ok) throw new Refusal(response.status, ((await response.json()) as { error: string }).error);
    return response;
  }

  /** A WebSocket does not say why it was refused, so a plain request goes first. */
  private connect(): void {
    this.command('status').then(
      () => this.openSocket(),
      (error: unknown) => (error instanceof Refusal && error.status === 401 ? this.askForToken() : this.retry()),
    );
  }

  private retry(why = 'The coordinator cannot be reached. This page keeps trying.'): void {
    this.onLost(why);
    setTimeout(() => this.connect(), RETRY_MS);
  }

  private askForToken(): void {
    this.onLost('This swarm needs its token.');
    setText('login-note', `${this.token ? 'That token was refused. ' : ''}It is the GOUDA_TOKEN of the coordinator.`);
    this.login.showModal();
  }

  private openSocket(): void {
    const url = new URL('api/events', location.href.replace(/^http/, 'ws'));
    if (this.token) url.searchParams.set('token', this.token);
    const socket = new WebSocket(url);
    const drop = (why?: string): void => {
      clearTimeout(watchdog);
      socket.onclose = socket.onmessage = null;
      socket.close();
      this.retry(why);
    };
    let watchdog = setTimeout(drop, SILENCE_MS);
    socket.onclose = ({ reason }) => drop(reason ? `The coordinator closed the connection: ${reason}.` : undefined);
    socket.onmessage = ({ data }: MessageEvent<string>) => {
      clearTimeout(watchdog);
      watchdog = setTimeout(drop, SILENCE_MS);
      const message = JSON.parse(data) as Message;
      if (message.format === EVENTS_FORMAT) this.onMessage(message);
      else drop('The coordinator is another version of Gouda. Reload this page.');
    };
  }
}
