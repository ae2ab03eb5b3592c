export interface Sizes {
  readonly rows: number;
  readonly columns: number;
  readonly nonzeros: number;
}

/** What folding made of a symmetric model. */
export interface Folding {
  readonly before: Sizes;
  readonly after: Sizes;
}
