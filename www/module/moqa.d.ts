/** MOQA's engine. After `init`, every call is synchronous, and a refusal is an `Error`. */

export type EngineSource = string | URL | Response | BufferSource | WebAssembly.Module;

/** Loads the engine, by default from beside this module. */
export default function init(source?: EngineSource): Promise<void>;

/** The size of the engine's memory. It never shrinks, so this is its peak. */
export function memoryBytes(): number;

/** `constant + Σ linear[i]·x_i + Σ matrix[i][j]·x_i·x_j + Σ w·x_i·x_j` over `pairs` of `[i, j, w]`. */
export interface QuadraticFunction {
  constant?: number;
  linear?: number[];
  matrix?: number[][];
  pairs?: [number, number, number][];
}

export interface Polynomial extends QuadraticFunction {
  /** Each is a weight times the product of up to 8 variables. */
  terms?: [number[], number][];
}

interface Named {
  version?: 1;
  name?: string;
}

interface Model extends Named {
  domain: "spin" | "binary";
  /** A count, or a list of names and whole numbers. */
  variables: number | (string | { name: string; min?: number; max: number })[];
  /** Variables with no qubit: each is `function + worst × the worst objective`, plus its `max` or `min`. */
  derived?: { name: string; function?: Polynomial; worst?: number; max?: Candidate[]; min?: Candidate[] }[];
  /** Answers give each spin negated, so that bit 1 is +1, as in dimod. */
  negated?: boolean;
  sense?: "min" | "max";
  /** These two say how it was made from another problem. Remove them if you change it. */
  core?: Core;
  trade_off?: TradeOff;
}

/** The whole problem of which one is the core. */
export interface Core {
  whole_qubits: number;
  /** No feasible state of the whole problem is better. */
  whole_bound: number;
}

/** Each objective counts as `weight · (h − ideal) / range`. */
export interface TradeOff {
  weights: number[];
  ideal: number[];
  ranges: number[];
  /** Whether a search found the ideal values and the ranges. Otherwise they come from relaxations. */
  used_answer: boolean;
}

/** `derived` has weights for the earlier derived variables. */
export interface Candidate {
  function?: Polynomial;
  derived?: number[];
}

export interface Partition extends Named {
  kind: "partition";
  vertices: { weight?: number; label?: string; x?: number; y?: number }[];
  edges?: [number, number, number][];
  geometric?: boolean;
  /** From 2, the default, to 8. */
  parts?: number;
}

/** It counts as `weight · (h − target)`, in its own sense. */
export interface Objective extends Polynomial {
  name?: string;
  sense?: "min" | "max";
  weight?: number;
  target?: number;
}

export interface Constraint {
  name?: string;
  function: Polynomial;
  relation: ">=" | "<=" | "=";
  bound: number;
  penalty?: number;
}

export interface MinMax extends Model {
  kind: "minmax";
  objectives: Objective[];
  constraints?: Constraint[];
  /** Of the constraints that have none of their own. */
  penalty?: number;
}

export interface Constrained extends Model {
  kind: "constrained";
  objective: Objective;
  constraints: Constraint[];
  /** Of the constraints that have none of their own. */
  penalty?: number;
}

export type Problem = Partition | MinMax | Constrained;
export type Shift = "spectral" | "tight" | "centred" | "centered" | "exact" | number;
export type ShiftRule = "spectral" | "tight" | "centred" | "exact" | "number" | "auto";
export type Method = "auto" | "algorithm1" | "walsh" | "ranked" | "sparse";
export type Formulation = "moqa" | "slack" | "unbalanced" | "anchored";
export type ExportFormat =
  "json" | "csv" | "qiskit" | "pennylane" | "openfermion" | "cirq" | "dimod" | "qasm" | "qasm3" | "latex";
export type ImportFormat =
  | "json"
  | "edges"
  | "adjacency"
  | "matrix"
  | "points"
  | "numbers"
  | "rudy"
  | "dimacs"
  | "metis"
  | "mtx"
  | "mtx-qubo"
  | "graphml"
  | "gml"
  | "node-link"
  | "gexf"
  | "dot"
  | "pajek"
  | "adjlist"
  | "dimod"
  | "tsplib"
  | "qbsolv"
  | "coo"
  | "qs"
  | "orlib"
  | "lp"
  | "mps"
  | "opb";

export interface Recipe {
  kind: "partition" | "numbers" | "random" | "constrained";
  n: number;
  seed?: number;
  objectives?: number;
  constraints?: number;
  penalty?: number;
  density?: number;
  parts?: number;
}

/** A seeded random problem: the same as on the page and on the command line. */
export function generate(options: Recipe): Problem;

interface Overrides {
  maximize?: boolean;
  minimize?: boolean;
  parts?: number;
  penalty?: number;
  /** How much each objective counts, whatever its unit. */
  weights?: number[];
  /** Fixes variables by the continuous relaxation until at most so many qubits are left. */
  qubits?: number;
}

interface Blind {
  /** Forbids the answer. Alone it gives the anchored formulation; otherwise the open numbers come from the relaxation. */
  blind?: boolean;
  /** Scales the squares of the anchored formulation; 1 by default. */
  stiffness?: number;
  /** Fits the anchored formulation to the constraints that its samples break, as a call with no options does. */
  calibrate?: boolean;
}

/**
 * With nothing given: MOQA where an exact search proves its choice right, and elsewhere the anchored formulation.
 * Beside a given `p`, the shift is spectral and nothing is prepared, unless it is blind.
 */
interface Setting extends Blind {
  /** Another one than MOQA has no use for `p`, `shift` and `prepare`. */
  formulation?: Formulation | "auto";
  p?: number | "auto";
  shift?: Shift | "auto";
  /** A text is a preparation that an earlier choice reported. */
  prepare?: boolean | string;
  /** About how many seconds the choice and its check may take. Past that the result is unproven. */
  budget?: number;
}

/** Whether every ground state is an optimum. `refuted` is what a heuristic search finds, and no proof. */
export interface Verdict {
  status: "right" | "wrong" | "refuted" | "infeasible" | "unproven";
  reason?: "not_checked" | "too_large" | "out_of_budget" | "no_feasible_state" | "precision" | "no_terms";
  /** A state that is no optimum, and has no known one below it. */
  counterexample?: { bits: string; value: number; breaks: string[]; best_value: number | null; tie: boolean };
}

/** What `choice` says in words. */
export interface Parameters {
  /** Those that were tuned on the answer. */
  tuned: ("p" | "shift" | "prepare" | "penalties" | "rows")[];
  /** Of the preparation, or of unbalanced penalties. */
  strength?: number;
  squared?: boolean;
  lambda?: number;
  scaled?: boolean;
  margin?: number;
  stiffness?: number;
  /** What the preparation did. */
  rows?: { dropped: number; tightened: number; squared: number; weighted: number };
  /** In a term list of the anchored formulation. */
  multipliers?: Multiplier[];
}

/** The numbers of one objective or constraint in the anchored formulation. */
export interface Multiplier {
  name: string;
  objective?: number;
  constraint?: number;
  multiplier: number;
  weight: number;
  target: number;
  offset: number;
  /** The factor of the constraint's left side, and the constant. */
  slack?: [number, number];
  slack_terms?: [number[], number][];
}

interface Judged {
  /** Unless it is MOQA. Any extra qubits come after those of the problem. */
  formulation?: Formulation;
  parameters: Parameters;
  /** Whether a search over the states supplied or selected any number. */
  used_answer: boolean;
  /** For a core, an optimum and a verdict are the core's own. */
  core?: Core;
  trade_off?: TradeOff;
  verdict: Verdict;
}

/** What was used, where it may have been chosen. */
interface Used extends Judged {
  p: number;
  shift: number;
  shift_rule: ShiftRule;
  prepared: boolean;
  /** What the automatic choice took, and why. */
  choice?: string;
  penalty?: number;
}

/** With `prepare`, the result is the problem that the automatic choice expands. */
export interface Reading extends Overrides, Setting {
  from?: ImportFormat;
  /** A table's columns, by heading or from 1. */
  columns?: (string | number)[];
  /** Which of a file's several problems, from 1. */
  pick?: number;
  /** Adds up the weights of a graph's edges that run in opposite directions. */
  sumArcs?: boolean;
  /** This and the next six answer what a file with two readings is refused for. */
  decimal?: "point" | "comma";
  header?: boolean;
  total?: boolean;
  weight?: string;
  vartype?: "spin" | "binary";
  offset?: number;
  halveBrackets?: boolean;
  /** The file's name, which decides where two formats fit. */
  name?: string;
  /** Is told how the file was read. */
  onRead?: (report: { summary: string; notes: string[] }) => void;
}

/** The problem that a file means. Several QUBO files become the objectives of one problem. */
export function convert(input: string | BufferSource | (string | BufferSource)[], options?: Reading): Problem;

export interface SolveOptions extends Overrides, Setting {
  /** Marks given numbers as those of an earlier choice. */
  usedAnswer?: boolean | ("p" | "shift" | "prepare")[];
}

export interface ExpandOptions extends SolveOptions {
  threshold?: number;
  normalize?: boolean;
  method?: Method;
  maxTerms?: number;
}

export interface Angles {
  gammas?: number[];
  betas?: number[];
}

/** The equal superposition, or each qubit leaning toward the continuous relaxation. */
export type Start = "plus" | "warm";

/** All numbers of a QAOA circuit. Its energies are those of the normalised terms. */
export interface Schedule extends Required<Angles> {
  /** For each qubit, its chance of a 1 at the start. */
  start: number[];
  /** The exact mean energy after the last layer. Where it cannot be computed, the angles are an estimate. */
  expectation: number | null;
  start_expectation: number;
}

/** For `qasm` and `qasm3`. Without angles, those of `qasm` are chosen, and those of `qasm3` are inputs. */
export interface CircuitOptions extends Angles {
  /** How many layers there are, where no angles are given. */
  layers?: number;
  /** Without it, "warm" where the angles are chosen, and otherwise "plus". */
  start?: Start;
  /** Which qubits may share a gate. */
  topology?: "all" | "line";
}

/** The fields of a JSON term list besides its terms. `H_(p) = scale × Σ terms + offset`. */
export interface Header extends Used {
  format: "moqa-terms";
  version: 1;
  /** The version of the package. */
  generator: string;
  name?: string;
  qubits: number;
  /** One for each qubit. */
  variables?: string[];
  /** Where the qubits are not simply the variables: each of those is `offset + Σ weight × bit`. */
  encoding?: { name: string; qubits: number[]; weights: number[]; offset: number }[];
  /** Of each constraint that is expanded, where any has its own. */
  penalties?: number[];
  /** Whether every ground state of these terms is an optimum. It is null where neither is proven. */
  matches_optimum: boolean | null;
  scale: number;
  offset: number;
  dropped: number;
  dropped_bound: number;
  rounding_bound: number;
  /** About rounding alone. */
  ground_state: "safe" | "at_risk" | "unchecked";
  warnings: string[];
}

export interface Terms {
  readonly count: number;
  readonly method: Method;
  readonly header: Header;
  /** The qubits and the coefficient. Terms are ordered by weight, then by mask. */
  term(position: number): [number[], number];
  /** Refused where the file would be too long for one string. */
  export(format?: ExportFormat, circuit?: CircuitOptions): string;
  /** The same file in UTF-8, at any size. */
  chunks(format?: ExportFormat, circuit?: CircuitOptions): IterableIterator<Uint8Array>;
  /** The numbers of the circuit that `export("qasm", circuit)` writes. */
  angles(circuit?: CircuitOptions): Schedule;
  /** Gives the memory back to the engine. */
  free(): void;
}

/** Computes every coefficient. */
export function expand(problem: Problem, options?: ExpandOptions): Terms;

export interface Point {
  /** Variable 0 comes first. */
  bits: string;
  value: number;
  /** Each objective's own value, or each part's load. */
  objectives: number[];
  violated?: number[];
  /** At an infeasible state `value` holds a penalty, and `objective` does not. */
  penalised?: true;
  objective?: number;
  /** The variables by name, where they have names or are not the qubits. */
  values?: Record<string, number>;
}

export interface Solution extends Used {
  variables: number;
  objectives: number;
  feasible?: boolean | null;
  exact: boolean;
  /** Feasible, unless no feasible state was found. */
  optimum: Point;
  /** The minimum of h_max, where a weak penalty leaves that infeasible. */
  penalised_minimum?: Point;
  /** The ground state, whichever the formulation is. */
  moqa: Point;
  agrees: boolean;
  all_agree: boolean | null;
  relative_error: number | null;
  gap_ratio: number | null;
  p_guaranteed: number | null;
  warnings: string[];
}

/** The true minimum beside the Hamiltonian's ground state. */
export function solve(problem: Problem, options?: SolveOptions): Solution;

export interface Simulation extends Angles, Judged {
  success_probability: number;
  expectation: number;
  random_guess: number;
  /** For a warm start: the chance of an optimum before any layer, which is classical rounding. */
  start_probability?: number;
  time?: number;
  p: number;
  choice?: string;
  warnings: string[];
}

/** Give one of `qaoa` (layers to optimise), `gammas` with `betas`, and `anneal` (a time). */
export function simulate(
  problem: Problem,
  options: ExpandOptions & Angles & { qaoa?: number; anneal?: number; start?: Start },
): Simulation;

/** `mean` and `best` are of the feasible shots. */
export interface Summary {
  shots: number;
  feasible_share: number;
  mean: number | null;
  best: number | null;
}

/** Values are the problem's own, with no shift and no penalty. */
export interface Score {
  /** Null for probabilities. */
  shots: number | null;
  feasible_share: number;
  /** Null if no sample is feasible. */
  best: {
    bits: string;
    value: number;
    objectives: number[];
    values: Record<string, number>;
    count: number | null;
  } | null;
  mean: number | null;
  /** After each shot is moved towards feasibility by the cheapest flips. */
  repaired: Summary;
  /** As many uniform shots, up to 10,000. */
  guessing: Summary & { optimum_share: number | null; repaired: Summary };
  /** Whether the samples rank above those by more than chance could explain. */
  beats_guessing: boolean;
  /** For each of `constraints`, the share of the samples that break it. */
  violations: number[];
  constraints: string[];
  /** Proven: no feasible state is better. */
  bound: number | null;
  /** The most by which the best sample can miss the optimum, as a share of that. */
  gap: number | null;
  /** Where the exact search knows it. */
  optimum: number | null;
  optimum_share: number | null;
  /** For a core, `bound` and `gap` speak of the whole problem, and `optimum` of the core. */
  core?: Core;
  /** Where qubit 0 was taken to stand; null for samples with labels. */
  bit_order: "first" | "last" | null;
  slack_qubits: number;
  warnings: string[];
}

/** Qubit 0 comes first. */
export interface Sample {
  bits: string;
  count: number;
}

export interface Sampling extends Omit<Judged, "verdict"> {
  samples: Sample[];
  score: Score;
  p: number;
  choice?: string;
  warnings: string[];
}

/** Classical simulated annealing of the Hamiltonian: 100 reads of 1,000 sweeps from the seed 1, by default. */
export function sample(
  problem: Problem,
  options?: ExpandOptions & { reads?: number; sweeps?: number; seed?: number },
): Sampling;

/** Takes a file's content, an object of counts with qubit 0 last, a list of states, or dimod's sample set. */
export function score(
  problem: Problem,
  samples: string | BufferSource | Record<string, unknown> | (string | number[] | Sample)[],
  options?: Overrides & { bitOrder?: "first" | "last"; register?: number; budget?: number; blind?: boolean },
): Score;

/** What does not apply is null, and `note` says why. */
export interface ComparisonRow {
  /** `paper` is the spectral shift at its first right p, and `moqa` the automatic choice. */
  formulation: "paper" | Formulation;
  p: number | null;
  qubits: number | null;
  terms: number | null;
  /** The most qubits in one term. */
  locality: number | null;
  /** In one layer of QAOA. */
  two_qubit_gates: number | null;
  used_answer: boolean | null;
  matches_optimum: boolean | null;
  verdict: Verdict | null;
  parameters: Parameters | null;
  success_probability: number | null;
  /** The best feasible value of its samples. */
  best_sampled: number | null;
  feasible_share: number | null;
  choice: string | null;
  note: string | null;
}

export interface Comparison {
  rows: ComparisonRow[];
  /** What each row was given to find an optimum. */
  effort: string;
  /** What each row was sampled with. */
  reads: number;
  sweeps: number;
  bound: number | null;
  random_guess: number | null;
  recommended: ComparisonRow["formulation"] | null;
  recommendation: string;
}

/** MOQA beside the other formulations. Each gets two layers of QAOA, unless `qaoa` or `anneal` says otherwise. */
export function compare(
  problem: Problem,
  options?: Overrides & Blind & { qaoa?: number; anneal?: number; budget?: number },
): Comparison;

export interface FrontPoint {
  bits: string;
  values: Record<string, number>;
  objectives: number[];
  /** With `p`, these make it MOQA's ground state; without one, the optimum. The points of a core have none. */
  weights: number[] | null;
  p: number | null;
}

export interface Front extends Omit<TradeOff, "weights"> {
  /** Whether an exact search has shown that these are all. Otherwise a seeded search found them. */
  exact: boolean;
  /** Their names. */
  objectives: string[];
  senses: ("min" | "max")[];
  core?: Core;
  points: FrontPoint[];
  warnings: string[];
}

/** The Pareto front of a model with 2 to 8 objectives. */
export function front(
  problem: Problem,
  options?: Omit<Overrides, "weights"> & { budget?: number; blind?: boolean },
): Front;

export type StudyName =
  | "random_m2"
  | "random_m8"
  | "partition"
  | "constrained_k1_g10"
  | "constrained_k1_g40"
  | "constrained_k4_g10"
  | "constrained_k4_g40"
  | "custom";

export interface StudyOptions extends Partial<Omit<Recipe, "n">> {
  n?: number | number[];
  samples?: number;
  pMin?: number;
  pMax?: number;
  shift?: Shift;
  asPublished?: boolean;
}

/** What a study was run with. A setting that its family lacks is null. */
export interface StudySettings {
  kind: string;
  seed: number;
  /** M. */
  objectives: number;
  constraints: number | null;
  penalty: number | null;
  density: number | null;
  parts: number | null;
  as_published: 0 | 1;
}

export interface StudyRow extends StudySettings {
  study: StudyName;
  n: number;
  p: number;
  epsilon: number;
  delta: number;
  nu: number | null;
  delta_sd: number;
  infeasible: number | null;
  samples: number;
  breaches: number;
  shift: Shift;
}

export interface GapRow extends StudySettings {
  study: "gap";
  n: number;
  p: number;
  gap_from: number;
  gap_to: number | null;
  samples: number;
  wrong: number;
  epsilon: number | null;
  threshold: number;
  shift: Shift;
}

/** The rows that `moqa study` prints. */
export function study<Name extends StudyName | "gap">(
  name: Name,
  options?: StudyOptions,
): (Name extends "gap" ? GapRow : StudyRow)[];
