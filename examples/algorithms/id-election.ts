// Election of the least id, after the tree layer of Arora and Gouda, "Distributed reset", IEEE Transactions on
// Computers 43(9), 1994. An id that no one has is passed on at ever greater distances, until it reaches the bound N.
//
//   gouda run --algorithm id-election.ts --shape gnp:12:0.3 --fault 'stable: remove leader'
//   gouda verify --algorithm id-election.ts --shape path:3 --fairness none
import type { Algorithm, ShapeFacts } from 'gouda-swarm';

type Register = { best: number; distance: number; id: number };

export const parameters = { N: ({ size }: ShapeFacts) => size };

export default ({ N }: { N: number }): Algorithm<Register, unknown> => {
  const belowN = Array.from({ length: N }, (_, i) => i);
  return {
    name: 'id-election',
    assumes: ['ids'],
    variables: { best: belowN, distance: belowN },

    // Take the least id on offer, by the shortest way.
    step(me, neighbours) {
      const offers = neighbours.flatMap((other) =>
        other && other.register.distance + 1 < N ? { ...other.register, distance: other.register.distance + 1 } : [],
      );
      const [{ best, distance }] = [{ best: me.id, distance: 0 }, ...offers].sort(
        (a, b) => a.best - b.best || a.distance - b.distance,
      );
      return { best, distance };
    },

    check(particles) {
      const least = particles.reduce((id, { register }) => Math.min(id, register.id), Infinity);
      const wrong = particles.find(({ register }) => register.best !== least);
      return wrong && `${wrong.at} follows ${wrong.register.best}, and the least id is ${least}`;
    },

    leader: ({ id, best }) => id === best,
    draw: ({ id, best }) => ({ colour: 1 + best, label: id }),
  };
};
