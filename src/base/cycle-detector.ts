/**
 * Brent's method: finds that a deterministic sequence has come back to a state. It keeps one earlier state, and
 * exchanges it for the present one at steps 1, 2, 4 and so on.
 */
export class CycleDetector<State> {
  private kept: State | undefined;

  constructor(
    private readonly isSame: (kept: State, now: State) => boolean = (kept, now) => kept === now,
    private readonly copy: (state: State) => State = (state) => state,
  ) {}

  /** Gives the earlier state, if this one repeats it. */
  visit(state: State, step: number): State | undefined {
    const { kept } = this;
    if (kept === undefined || (step & (step - 1)) === 0) this.kept = this.copy(state);
    return kept !== undefined && this.isSame(kept, state) ? kept : undefined;
  }
}
