/** A model checker by brute force, on plain objects. It imports nothing, so it shares no code with `gouda verify`. */

// prettier-ignore
const DIRECTIONS = [[1, 0], [0, 1], [-1, 1], [-1, 0], [0, -1], [1, -1]];
const SIX = [0, 1, 2, 3, 4, 5];

/** Every way to take one item of each list. */
const product = (lists) => lists.reduce((all, list) => all.flatMap((some) => list.map((one) => [...some, one])), [[]]);

/** The 12 ways to number a particle's ports, each as the direction of every port. */
const NUMBERINGS = SIX.flatMap((first) => [1, 5].map((turn) => SIX.map((port) => (first + turn * port) % 6)));

/** What the algorithm does under each labelling of these cells. `pinned` keeps the first particle's ports as they are. */
export function oracle(algorithm, cells, { daemon, starts, pinned }) {
  const choices = cells.map((_, i) => (pinned && i === 0 ? [NUMBERINGS[0]] : NUMBERINGS));
  const known = new Map();
  return product(choices).map((numberings) => {
    const wires = cells.map(([q, r], i) =>
      numberings[i].map((direction) => {
        const [dq, dr] = DIRECTIONS[direction];
        const other = cells.findIndex((cell) => cell[0] === q + dq && cell[1] === r + dr);
        return other < 0 ? null : { other, back: numberings[other].indexOf((direction + 3) % 6) };
      }),
    );
    const key = JSON.stringify(wires);
    if (!known.has(key)) known.set(key, judge(algorithm, cells, wires, daemon, starts));
    return known.get(key);
  });
}

function judge(algorithm, cells, wires, daemon, starts) {
  const { variables, portVariables = {} } = algorithm;
  const registersOf = (ports) => {
    const fields = [
      ...Object.entries(variables).map(([name, values]) => values.map((value) => [name, value])),
      ...Object.entries(portVariables).map(([name, values]) =>
        product(ports.map((wire) => (wire ? values : [values[0]]))).map((list) => [name, list]),
      ),
    ];
    return product(fields).map(Object.fromEntries);
  };
  const around = (registers, i) =>
    wires[i].map((wire) => wire && { at: cells[wire.other], register: registers[wire.other], back: wire.back });
  const afterStep = (registers, i) => {
    const next = { ...registers[i], ...algorithm.step(registers[i], around(registers, i)) };
    for (const [name, [blank]] of Object.entries(portVariables)) {
      next[name] = next[name].map((value, port) => (wires[i][port] ? value : blank));
    }
    return next;
  };

  const nodes = new Map();
  const nodeOf = (registers) => {
    const key = JSON.stringify(registers);
    if (!nodes.has(key)) nodes.set(key, { registers });
    return nodes.get(key);
  };
  const all = product(wires.map(registersOf));
  const first = (starts === 'blank' ? all.slice(0, 1) : all).map(nodeOf);
  for (const node of nodes.values()) {
    const { registers } = node;
    const next = registers.map((_, i) => afterStep(registers, i));
    const movers = [...next.keys()].filter((i) => JSON.stringify(next[i]) !== JSON.stringify(registers[i]));
    const sets = product(movers.map((i) => [[], [i]])).map((parts) => parts.flat());
    node.steps = sets
      .filter(({ length }) => (daemon === 'central' ? length === 1 : length > 0))
      .map((set) => ({ moves: set.length, to: nodeOf(registers.map((old, i) => (set.includes(i) ? next[i] : old))) }));
  }

  const reached = [...nodes.values()];
  const meetsGoal = ({ registers }) =>
    !algorithm.check(registers.map((register, i) => ({ at: cells[i], register, neighbours: around(registers, i) }))) &&
    (!algorithm.leader || registers.filter(algorithm.leader).length === 1);
  /** Sets a key of every node, again and again, until none changes. */
  const settle = (key, valueOf, rounds = Infinity) => {
    const changes = (node) => node[key] !== (node[key] = valueOf(node));
    for (let round = 0; round < rounds && reached.filter(changes).length > 0; round++);
  };
  settle('canEnd', ({ steps }) => steps.length === 0 || steps.some(({ to }) => to.canEnd));
  settle('mustEnd', ({ steps }) => steps.every(({ to }) => to.mustEnd));
  const [trapped, periodic] = ['canEnd', 'mustEnd'].map((key) => reached.some((node) => !node[key]));
  if (!periodic)
    settle('longest', ({ steps }) => Math.max(0, ...steps.map(({ moves, to }) => moves + (to.longest ?? 0))));
  const hasMeans = !trapped && daemon === 'central';
  const meanOf = ({ steps }) => steps.reduce((sum, { to }) => sum + (1 + (to.mean ?? 0)) / steps.length, 0);
  if (hasMeans) settle('mean', meanOf, 100_000);
  return {
    stuck: reached.some((node) => node.steps.length === 0 && !meetsGoal(node)),
    trapped,
    periodic,
    longest: periodic ? null : Math.max(...first.map(({ longest }) => longest)),
    resources: hasMeans ? first.map(({ mean }) => mean) : null,
  };
}
