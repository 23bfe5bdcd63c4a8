/** Graph formats that are not read, and how to convert each. */
import { InputError } from '../../base/errors.js';

interface Foreign {
  name: string;
  ending?: string;
  /** Matches the start of such a file. */
  mark: RegExp;
  command: string;
}

/** Tabs keep names with spaces whole. */
function withNetworkx(graph: string, imports = 'networkx as nx'): string {
  return `python3 -c "import ${imports}; nx.write_edgelist(${graph}, 'out.edges', delimiter='\\t', data=False)"`;
}

const FOREIGN: Foreign[] = [
  {
    name: 'GraphML',
    ending: 'graphml',
    mark: /^<(.*<)?graphml[\s>]/s,
    command: withNetworkx("nx.read_graphml('in.graphml')"),
  },
  { name: 'GEXF', ending: 'gexf', mark: /^<(.*<)?gexf[\s>]/s, command: withNetworkx("nx.read_gexf('in.gexf')") },
  {
    name: 'GML',
    ending: 'gml',
    mark: /^((#|Creator\b|Version\b).*\n\s*)*graph\s*\[/,
    command: 'gml2gv in.gml > out.dot',
  },
  {
    name: 'Pajek',
    mark: /^((%|\*network\b).*\n\s*)*\*vertices\s+\d/i,
    command: withNetworkx("nx.read_pajek('in.net')"),
  },
  { name: 'sparse6', ending: 's6', mark: /^(>>sparse6<<|:[?-~]+(\n|$))/, command: 'nauty-copyg -g in.s6 out.g6' },
  {
    name: 'digraph6',
    ending: 'd6',
    mark: /^(>>digraph6<<|&[?-~]+(\n|$))/,
    command: 'nauty-underlyingg in.d6 | nauty-copyg -g > out.g6',
  },
  {
    name: 'node-link JSON',
    mark: /^\{(?!.*"particles"\s*:)(?=.*"nodes"\s*:\s*\[)(?=.*"(links|edges|multigraph)"\s*:)/s,
    command: withNetworkx(
      "nx.MultiGraph((e['source'], e['target']) for d in [json.load(open('in.json'))] " +
        "for e in d.get('links') or d['edges'])",
      'json, networkx as nx',
    ),
  },
];

export function refuseForeign(opening: string, ending: string): void {
  const start = opening.trimStart();
  const format = FOREIGN.find(({ mark }) => mark.test(start)) ?? FOREIGN.find((one) => one.ending === ending);
  if (!format) return;
  throw new InputError(
    `it is ${format.name}, and Gouda reads DOT, edge lists and graph6; convert it with: ${format.command}`,
  );
}
