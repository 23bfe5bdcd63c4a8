/** A Map by id that finds a member in a list. Every message looks one up, and hashing took a tenth of a large run. */
export class IdMap<T> extends Map<number, T> {
  private byId: (T | undefined)[] = [];
  /** A host's ids are mostly one block, so the list starts at the first that it was given. */
  private first = 0;

  override get(id: number): T | undefined {
    const place = id - this.first;
    return (place >= 0 && place < this.byId.length ? this.byId[place] : undefined) ?? super.get(id);
  }

  override set(id: number, member: T): this {
    if (this.byId.length === 0) this.first = id;
    if (id >= this.first && id - this.first <= this.byId.length) this.byId[id - this.first] = member;
    return super.set(id, member);
  }

  override delete(id: number): boolean {
    if (id >= this.first && id - this.first < this.byId.length) this.byId[id - this.first] = undefined;
    return super.delete(id);
  }

  override clear(): void {
    this.byId = [];
    super.clear();
  }
}
