/** A model checker by brute force, on plain objects. It imports nothing, so it shares no code with `gouda verify`. */

// prettier-ignore
const DIRECTIONS = [[1, 0], [0, 1], [-1, 1], [-1, 0], [0, -1], [1, -1]];
const SIX = [0, 1, 2, 3, 4, 5];

/** Every way to take one item of each list. */
const product = (lists) => lists.reduce((all, list) => all.flatMap((some) => list.map((one) => [...some, one])), [[]]);

/** The 12 ways to number a particle's ports, each as the direction of every port. */
const NUMBERINGS = SIX.flatMap((first) => [1, 5].map((turn) => SIX.map((port) => (first + turn * port) % 6)));

const subsets = (items) => product(items.map((item) => [[], [item]])).map((parts) => parts.flat());
const sum = (numbers) => numbers.reduce((total, one) => total + one, 0);

/** Which sets of activable particles each daemon may choose. */
const DAEMONS = {
  central: (set) => set.length === 1,
  'locally-central': (set, _, wires) => set.every((i) => wires[i].every((wire) => !set.includes(wire?.other))),
  distributed: () => true,
  synchronous: (set, activable) => set.length === activable.length,
};

/** What the algorithm does under each labelling and root of these cells. `pinned` fixes the ports of that many particles. */
export function oracle(algorithm, cells, { daemon, starts, pinned }) {
  const choices = cells.map((_, i) => (i < pinned ? [NUMBERINGS[0]] : NUMBERINGS));
  const roots = algorithm.assumes?.includes('root') ? [...cells.keys()] : [null];
  const known = new Map();
  return product(choices).flatMap((numberings) => {
    const wires = cells.map(([q, r], i) =>
      numberings[i].map((direction) => {
        const [dq, dr] = DIRECTIONS[direction];
        const other = cells.findIndex((cell) => cell[0] === q + dq && cell[1] === r + dr);
        return other < 0 ? null : { other, back: numberings[other].indexOf((direction + 3) % 6) };
      }),
    );
    const key = JSON.stringify(wires);
    if (!known.has(key))
      known.set(
        key,
        roots.map((root) => judge(algorithm, graphOf(algorithm, cells, wires, root, daemon, starts))),
      );
    return known.get(key);
  });
}

/** Each node has its `activable` particles, and the daemon's `choices`, each with its equally likely `draws`. */
function graphOf(algorithm, cells, wires, root, daemon, starts) {
  const { variables, portVariables = {} } = algorithm;
  const registersOf = (ports, i) => {
    const fields = [
      ...Object.entries(variables).map(([name, values]) => values.map((value) => [name, value])),
      ...Object.entries(portVariables).map(([name, values]) =>
        product(ports.map((wire) => (wire ? values : [values[0]]))).map((list) => [name, list]),
      ),
      ...(root === null ? [] : [[['root', i === root]]]),
    ];
    return product(fields).map(Object.fromEntries);
  };
  const around = (registers, i) =>
    wires[i].map((wire) => wire && { at: cells[wire.other], register: registers[wire.other], back: wire.back });
  const outcomesOf = (registers, i) =>
    [algorithm.step(registers[i], around(registers, i))].flat().map((set) => {
      const next = { ...registers[i], ...set };
      for (const [name, [blank]] of Object.entries(portVariables)) {
        next[name] = next[name].map((value, port) => (wires[i][port] ? value : blank));
      }
      return next;
    });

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
    const outcomes = registers.map((_, i) => outcomesOf(registers, i));
    const differs = (register, i) => JSON.stringify(register) !== JSON.stringify(registers[i]);
    node.activable = [...outcomes.keys()].filter((i) => outcomes[i].some((register) => differs(register, i)));
    node.choices = subsets(node.activable)
      .filter((set) => set.length > 0 && DAEMONS[daemon](set, node.activable, wires))
      .map((set) => ({
        set,
        draws: product(registers.map((old, i) => (set.includes(i) ? outcomes[i] : [old]))).map((after) => ({
          to: nodeOf(after),
          moves: after.filter(differs).length,
          steps: 1,
        })),
      }));
    node.meetsGoal =
      !algorithm.check(
        registers.map((register, i) => ({ at: cells[i], register, neighbours: around(registers, i) })),
      ) &&
      (!algorithm.leader || registers.filter(algorithm.leader).length === 1);
  }
  return { nodes: [...nodes.values()], first };
}

const drawsOf = (choices) => choices.flatMap(({ draws }) => draws);

/** All that can be reached from these nodes by the choices that `choicesOf` gives, the nodes included. */
function closure(nodes, choicesOf) {
  const reached = new Set(nodes);
  for (const node of reached) for (const { to } of drawsOf(choicesOf(node))) reached.add(to);
  return [...reached];
}

/** For each place among these nodes where a daemon can stay for ever, whatever the coins: its nodes, and who it activates. */
function stays(nodes) {
  const kept = new Map(nodes.map((node) => [node, node.choices]));
  const from = (node) => closure([node], (one) => kept.get(one) ?? []);
  const dropsSome = (node) => {
    const choices = kept.get(node);
    kept.set(
      node,
      choices.filter(({ draws }) => draws.every(({ to }) => from(to).includes(node))),
    );
    return kept.get(node).length < choices.length;
  };
  while (nodes.filter(dropsSome).length > 0);
  return nodes
    .filter((node) => kept.get(node).length > 0)
    .map(from)
    .map((members) => ({ members, activated: members.flatMap((node) => kept.get(node).flatMap(({ set }) => set)) }));
}

function judge({ silent = true }, { nodes, first }) {
  const hasConverged = (node) => (silent ? node.choices.length === 0 : node.meetsGoal);
  const onward = (node) => (hasConverged(node) ? [] : node.choices);
  const reached = closure(first, onward);
  const before = reached.filter((node) => !hasConverged(node));
  const trapped = before.some((node) => !closure([node], onward).some(hasConverged));
  const after = (node) => drawsOf(node.choices).map(({ to }) => to);
  const periodic = before.some((node) =>
    closure(
      after(node).filter((to) => to !== node),
      onward,
    ).includes(node),
  );
  const repeats = before.some((node) => after(node).includes(node));
  const endsWrong = before.some(({ choices }) => choices.length === 0);

  const particles = [...first[0].registers.keys()];
  const places = stays(before);
  const isWeaklyFair = ({ members, activated }) =>
    particles.every((i) => activated.includes(i) || members.some(({ activable }) => !activable.includes(i)));
  // Some set of particles is activated again and again, and no other is ever activable.
  const isStronglyFair = (set) =>
    stays(before.filter(({ activable }) => activable.every((i) => set.includes(i)))).some(({ activated }) =>
      set.every((i) => activated.includes(i)),
    );

  /** Gives every node a value again and again, until none changes, and returns those of the starts. */
  const settle = (valueOf) => {
    const values = new Map(reached.map((node) => [node, 0]));
    const changes = (node) =>
      Math.abs(values.get(node) - values.set(node, valueOf(node.choices, values)).get(node)) > 1e-12;
    while (before.filter(changes).length > 0);
    return first.map((node) => values.get(node));
  };
  const mean = (numbers) => sum(numbers) / numbers.length;
  const lengthsIn = (unit) => {
    const plus = (values) => (draw) => draw[unit] + values.get(draw.to);
    return {
      longest:
        periodic || trapped || (repeats && unit === 'steps')
          ? null
          : Math.max(...settle((choices, values) => Math.max(...drawsOf(choices).map(plus(values))))),
      means: trapped
        ? null
        : settle((choices, values) => mean(choices.map(({ draws }) => mean(draws.map(plus(values)))))),
    };
  };
  return {
    configurations: nodes.length,
    valid: nodes.filter((node) => hasConverged(node) && node.meetsGoal).length,
    stuck: silent && reached.some((node) => hasConverged(node) && !node.meetsGoal),
    unclosed:
      !silent && nodes.some(({ meetsGoal, choices }) => meetsGoal && drawsOf(choices).some(({ to }) => !to.meetsGoal)),
    periodic,
    halts: !silent && nodes.some(({ meetsGoal, choices }) => meetsGoal && choices.length === 0),
    diverges: {
      gouda: trapped,
      strong: endsWrong || (places.length > 0 && subsets(particles).some(isStronglyFair)),
      weak: endsWrong || places.some(isWeaklyFair),
      none: endsWrong || places.length > 0,
    },
    moves: lengthsIn('moves'),
    steps: lengthsIn('steps'),
  };
}
