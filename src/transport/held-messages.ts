import type { Read, Reply } from './messages.js';

type Deliver = (message: never) => void;

/** The numbers of one message, which fill a cache line. */
const STRIDE = 8;
const NO_NUMBERS = new Float64Array(0);

/**
 * Messages while they are held back, each under an index. A large swarm has tens of thousands on their way. As objects
 * they outlived the young heap, and copying and collecting them took a quarter of a delayed run.
 */
export class HeldMessages {
  private numbers = NO_NUMBERS;
  /** For each index, where the message goes, and then the register of a reply or null for a read. */
  private readonly others: (Deliver | string | null)[] = [];
  private readonly vacant: number[] = [];

  put(message: Read | Reply, deliver: Deliver): number {
    const index = this.vacant.pop() ?? this.grow();
    const { numbers, others } = this;
    const at = STRIDE * index;
    numbers[at] = message.from;
    numbers[at + 1] = message.to;
    numbers[at + 2] = message.tag;
    numbers[at + 3] = message.port;
    numbers[at + 4] = message.sentMs;
    numbers[at + 5] = message.outMs;
    others[2 * index] = deliver;
    if (message.type === 'reply') {
      numbers[at + 6] = message.backMs;
      numbers[at + 7] = message.version;
      others[2 * index + 1] = message.register;
    }
    return index;
  }

  readonly deliver = (index: number): void => {
    const { numbers, others } = this;
    const at = STRIDE * index;
    const from = whole(numbers[at]);
    const to = whole(numbers[at + 1]);
    const tag = whole(numbers[at + 2]);
    const port = numbers[at + 3] | 0;
    const sentMs = numbers[at + 4];
    const outMs = numbers[at + 5];
    const deliver = others[2 * index] as (message: Read | Reply) => void;
    const register = others[2 * index + 1] as string | null;
    others[2 * index] = others[2 * index + 1] = null;
    this.vacant.push(index);
    if (register === null) return deliver({ type: 'read', from, to, tag, port, sentMs, outMs });
    const backMs = numbers[at + 6];
    const version = whole(numbers[at + 7]);
    deliver({ type: 'reply', from, to, tag, port, sentMs, outMs, backMs, register, version });
  };

  private grow(): number {
    const { numbers, others } = this;
    const index = others.length / 2;
    others.push(null, null);
    if (STRIDE * index === numbers.length)
      (this.numbers = new Float64Array(2 * numbers.length + 8 * STRIDE)).set(numbers);
    return index;
  }
}

/** The same number, in the form that V8 keeps inside an object and not in a box of its own. */
function whole(value: number): number {
  return (value | 0) === value ? value | 0 : value;
}
