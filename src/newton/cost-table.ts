/**
 * Every constant of the cost model, by which the Newton solvers choose a method. Choices depend on counts and never on
 * a clock, so that solves repeat. The unit of cost, "op" below, is one indexed multiply-add: about a nanosecond. The
 * speed of dense arithmetic depends on the engine, which declares it as `denseSpeed`.
 */
export const COSTS = {
  /** What the kernels cost. `npx tsx bench/costs.ts FILES` measures them and fits these values. */
  kernel: {
    /** Ops for each product that is added into the normal matrix. */
    assemblyProduct: 0.7,
    /** Ops for each entry of the full factor while it is computed, beside the dense flops. */
    factorEntry: 3,
    /** Ops for each entry of the full factor in a forward and a backward solve. */
    solveEntry: 0.8,
    /** Ops for each multiply-add of the controlled factorization, which also sorts and follows linked lists. */
    controlledWork: 1.5,
    /** Ops for a Krylov iteration or a direction, however small the model. */
    overhead: 50,
    /** Ops for each entry and each column of `A` in a product with `AΘAᵀ`. */
    productEntry: 0.4,
    /** Ops for each row in the vector updates of a Krylov iteration. */
    krylovRow: 6,
    /** Ops for each entry of the controlled factor in a Krylov iteration. */
    controlledEntry: 1.4,
    /** Ops for each entry of a basis's factors in a Krylov iteration. These solves skip zeros and have dense parts. */
    basisEntry: 0.7,
    /** Ops for each column of `A` in the vector operations around one solve of the interior point loop. */
    directionColumn: 15,
    /** Ops for each entry of `A` in forming that solve's right-hand side and recovering `dx`. */
    directionEntry: 2,
  },

  /** Forecasts of work that has not been done yet. */
  forecast: {
    /** Solves in an iteration with the full factor: the predictor, the corrector and two centrality correctors. */
    solvesPerIteration: 4,
    /** Bytes for each entry of the full factor, with its share of stored zeros and indices. */
    factorEntryBytes: 10,
    /** Ratio: the least cost of an iteration after nested dissection, over its cost after minimum degree. */
    dissectedShare: 0.2,
    /** Ratio: the steps of refinement in an iteration in single precision, over those in the iteration before. */
    refinementGrowth: 1.3,
    /** Multiply-adds for each entry of a first controlled factor, restarts included. */
    firstFactorEntryWork: 20,
    /** Further multiply-adds for each of its `m` columns, as a multiple of the squared mean column length. */
    firstFactorSquareWork: 3,
    /** Ratio: the Krylov iterations with a first controlled factor, over those with diagonal scaling. */
    firstFactorIterations: 0.15,
    /** Ratio: the Krylov iterations after η has grown by a full step, over those before. */
    raisedIterations: 0.75,
    /** Ratio: the most growth of Krylov iterations that is extrapolated from Ritz values, which are erratic. */
    mostKrylovGrowth: 2,
    /**
     * Ratio: the progress of an iteration with the controlled factor, which has no centrality correctors, over others'.
     */
    controlledProgress: 0.7,
    /** Ratio: the fewest entries in the factors of a basis, over those of the full factor. */
    basisShare: 0.004,
    /** Krylov iterations in a mean interior point iteration with splitting, if the basis's factors have no entry. */
    splittingIterations: 200,
    /** Further Krylov iterations for each entry a row in those factors: the more they fill, the denser `W` is. */
    splittingIterationsPerFill: 25,
    /** Krylov iterations in the next interior point iteration with a given basis, over the root of `I + WWᵀ`'s norm. */
    splittingIterationsPerRoot: 2.2,
    /** Ratio: those iterations, over the ones an interior point iteration earlier. They fall as Θ spreads. */
    splittingDecline: 0.8,
    /** Ratio: the cost of an iteration with splitting, basis exchanges included, over that of its Krylov solves. */
    exchangeFactor: 1.5,
  },

  /** How far the costs must differ, or how large they must be, for a choice to change. */
  margin: {
    /** Ops in an iteration with the full factor, below which no other form or ordering is analysed. */
    cheapIteration: 5e5,
    /** Ops of dense work in a factorization for each edge of the graph, above which nested dissection is tried. */
    dissectionPerEdge: 25,
    /** Ratio by which a form with kept columns must be cheaper than the normal equations, which are stabler. */
    normalPreference: 3,
    /** Ratio by which the normal equations may cost more than a form with kept columns that has lost its accuracy. */
    stabilityPrice: 30,
    /** Ops in an iteration, above which the normal equations replace such a form only after repeated failures. */
    costlyIteration: 2e7,
    /** Ops in an iteration, below which single precision saves too little to be worth a second factor's memory. */
    leastSingleCost: 3e6,
    /** Steps of refinement in an iteration that the saving of single precision must pay for. */
    leastSpareSteps: 5,
    /** Krylov iterations: a full factor whose iteration costs no more than this many is used from the start. */
    cheapFactor: 250,
    /** Ratio by which splitting must look cheaper than the full factor, whose correctors save iterations. */
    splittingHandicap: 1.4,
    /** Iterations of the full factor that a trial basis and its exchanges may cost. */
    trialShare: 0.5,
    /** Iterations of the full factor that splitting may lose before it is left. It gets cheaper near the optimum. */
    mostRegret: 3,
    /**
     * Iterations of the next phase whose cost one solve with the controlled factor may reach, under the `cost` rule.
     */
    overrun: 1.5,
    /**
     * Ratio by which a better estimate must lengthen the limit of a solve that has reached it, for that solve to go on.
     */
    resumeGain: 2,
  },
} as const;

export type KernelCosts = Readonly<Record<keyof typeof COSTS.kernel, number>>;
