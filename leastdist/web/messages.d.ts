// Everything that passes between Python and the browser. tests/web/test_front_end.py checks real messages
// against these shapes.

// --- Pictures (pictures/marks.py, packed by player/recording.py) ---

/** Little-endian floats in base64. Everything else names an array by its place in a list of these. */
export interface PackedArray {
  shape: number[];
  single: boolean;
  data: string;
}

/** An array that holds for the whole run, or one with a row for each iteration. */
export type Field = { fixed: number } | { track: number };

/** Pieces of text, each with its style: any of "i" (italic), "_" (lowered) and "^" (raised). */
export type StyledText = [text: string, style: string][];

export type Role = "primal" | "dual" | "cone" | "correction" | "data" | "guide";
export type Shape = "point" | "arrow" | "line" | "region" | "ball" | "bars" | "text";
export type Marker =
  "circle" | "square" | "diamond" | "star" | "ring" | "triangle-up" | "triangle-down" | "x" | "cross";

export interface Mark {
  shape: Shape;
  role: Role;
  points: Field;
  label: StyledText;
  centre: Field | null;
  scale: Field | number | null;
  marker: Marker;
  dashed: boolean;
  faint: boolean;
  shown: number[];
  lit: number[];
  ahead: boolean;
  grows_at: number | null;
  bound: "upper" | "lower" | null;
  series: number | null;
}

export interface Handle {
  key: string;
  name: string;
  at: Field;
  step: number;
  role: Role;
  unit: number;
  square: boolean;
  vertical: boolean;
}

export interface Panel {
  key: string;
  title: string;
  plain_title: string;
  description: string;
  window: Field;
  marks: Mark[];
  handles: Handle[];
  zoom: Field | null;
  camera: [turn: number, tilt: number] | null;
  equal_axes: boolean;
  axis_names: StyledText[];
  whole_x: boolean;
  bare_x: boolean;
  log_y: boolean;
  when_empty: string;
}

// --- A run (player/recording.py) ---

export interface ListingLine {
  number: string;
  text: string;
  nested: boolean;
}

/** `formula` and `sentence` are HTML whose `data-slot` elements name one of the run's numbers. */
export interface StepText {
  line: string;
  phase: number;
  about_search: boolean;
  formula: string;
  sentence: string;
}

export interface LineSearches {
  panel: string;
  phase: number;
  phase_before_root: number;
  kinds: { name: string; line: ListingLine; sentence: string }[];
  columns: { kind: number; alpha: number; F: number; lo: number; hi: number };
  /** A row for each trial of the run. The number "trials" counts those of each iteration. */
  trials: number;
}

/** A number or a vector of each iteration. `symbol` and `headings` are HTML, with a heading for each column. */
export interface Quantity {
  symbol: string;
  headings: string[];
  /** Of a vector, which may have more entries than columns. */
  entries: number | null;
  /** The moment of iteration 0 at which it is computed. */
  known_at: number;
  /** In view at every step. */
  watched: boolean;
}

export interface RunTable {
  quantities: Quantity[];
  digits: number;
  /** A row for each iteration, with the columns of each quantity in turn. */
  cells: number;
}

export interface RecordedRun {
  /** The same whenever the same run is recorded. */
  id: string;
  title: string;
  caption: string;
  listing: ListingLine[];
  texts: StepText[];
  /** `step_one` is the phase in which an iteration is said to begin. */
  timeline: { phases: number; steps_per_phase: number; step_one: number };
  shown_entries: number;
  bounds_panel: string;
  /** A row for each step: its iteration k, and its place in `texts`. */
  steps: number;
  numbers: Record<string, number>;
  views: { title: string; panels: Panel[] }[];
  side: Panel[];
  search: LineSearches | null;
  table: RunTable | null;
  /** In step 1, which the player can then step into. */
  calls_nnls: boolean;
  arrays: PackedArray[];
}

/** The NNLS in step 1 of iteration k, as a run of its own. */
export interface InnerNnls {
  k: number;
  run: RecordedRun;
}

// --- Several methods on one problem (player/comparison/recording.py) ---

/** A method. Its place among the rows is the `series` of its marks. All its texts are plain. */
export interface MethodRow {
  name: string;
  heading: string;
  marker: Marker;
  chosen: boolean;
  status: string;
  explanation: string;
  /** Iterations, work, milliseconds and the two bounds; or none, if there is no run to open. */
  cells: string[];
  note: string;
  /** The work done by each iteration, if there is a path. */
  works: number | null;
}

export interface RecordedComparison {
  statement: string;
  rows: MethodRow[];
  limit: number;
  limits: number[];
  paths: Panel[];
  gaps: { iterations: Panel; work: Panel };
  arrays: PackedArray[];
}

// --- From Python to each widget (ui/components.py) ---

/** The id of the last message from this widget that Python has acted on. */
interface Reply {
  answered: string | null;
}

/** A lesson's block for a run, without the player's place in it. If it has no body, `refusal` says why. */
export interface BlockText {
  head: string;
  body: string;
  refusal: string;
}

export interface PlayerData extends Reply {
  run: RecordedRun;
  pinned: RecordedRun | null;
  nnls: InnerNnls[];
  /** Which of its own steps a new run opens at, unless it is `moved`, as by a drag: then the place is kept. */
  step: number;
  moved: boolean;
  view: string | null;
  zoom: boolean;
  block: BlockText;
  compact: boolean;
  inAddress: boolean;
  pageIsBehind: boolean;
  /** As Number() reads it, since JSON has no ∞. Null hides the slider. */
  p: string | null;
}

export interface ComparisonData extends Reply, Pick<PlayerData, "moved" | "inAddress" | "pageIsBehind" | "p"> {
  comparison: RecordedComparison;
}

export interface PicturesData extends Reply {
  panels: Panel[];
  arrays: PackedArray[];
  height: number;
  k: number;
  phase: number;
  p: string | null;
  words: string;
}

export interface GridData extends Reply {
  cells: string[][];
  names: string[];
  faults: [row: number, column: number][];
  limits: [rows: number, columns: number];
}

/** The bounds of one unknown, or with no `column` of all. */
export interface BoundLine {
  column: number | null;
  symbol: string;
  name: string;
  /** The choice, and the texts of the two sides; or null where the columns differ. */
  entry: string[] | null;
  faulty: boolean;
}

export interface BoundsData extends Reply {
  all: BoundLine;
  columns: BoundLine[];
  sum: boolean;
}

/** A row or a column of a source. `key` is a row's line, or a column's position among the cells. */
export interface RoleLine {
  key: number;
  /** As the file counts it: 4, or C. */
  label: string;
  role: string;
  reason: string;
  doubtful: boolean;
  /** The roles that it can be given. */
  roles: string[];
  /** How many before it are not shown. */
  skipped: number;
}

export interface RoleGridData extends Reply {
  rows: RoleLine[];
  columns: RoleLine[];
  /** Each cell's text, and "A", "b", "fault", or "" if it is in neither. A row of one long text has one cell. */
  cells: [text: string, part: string][][];
}

export interface ShareData extends Reply {
  token: string;
  fits: boolean;
}

export interface PageData extends Reply {
  /** The parts of the address that Python decides. Null removes one. */
  address: Record<string, string | null>;
  /** The session as text, for the tab to keep. Null until the tab has handed back what it kept. */
  saved: string | null;
  /** Whether Python waits for the tab's session and the address's fragment before it draws the page. */
  isAwaited: boolean;
}

export interface ChartFooterData extends Reply {
  description: string;
  name: string;
}

/** For a list, `help` stands in the place of a value that is null. */
export interface Control {
  name: string;
  label: string;
  type: "text" | "lines" | "list" | "check" | "button";
  value: string | boolean | null;
  options: [value: string, label: string][];
  disabled: boolean;
  help: string;
  fault: string;
}

export interface Notice {
  level: "success" | "info" | "warning" | "error";
  text: string;
  headline: string;
  points: string[];
}

// --- A lesson (views/lesson.py) ---

/** `heading` and `glossary` are HTML. */
export interface LessonOutline {
  heading: string;
  scenes: { name: string; title: string; topic: string; minutes: number | null }[];
  glossary: string;
}

/** `heading` is HTML. So is a part, unless it is the number of a block. */
export interface SceneWords {
  name: string;
  heading: string;
  kicker: string;
  parts: (string | number)[];
}

/** `until` is the step after which Page Down leaves a player. */
export interface BlockData {
  widget: "Player" | "ComparisonView" | "Pictures";
  data: PlayerData | ComparisonData | PicturesData;
  controls: Control[];
  notices: Notice[];
  until: number | null;
}

export interface LessonData extends Reply {
  outline: LessonOutline;
  scene: SceneWords;
  /** Another one opens the scene afresh. */
  visit: string;
  blocks: BlockData[];
  /** An uploaded lesson for the tab to keep, and whether Python wants back the one that it has kept. */
  keep: string | null;
  mayResume: boolean;
}

// --- The published site (site/) ---

export interface WorkerSetup {
  files: Record<string, { url: string; size: number }>;
  scripts: string[];
  page: object;
}

export interface SiteData {
  runtime: Omit<WorkerSetup, "page"> & { worker: string };
}

/** By the name of each scene: its words, its blocks for Python, and the address of their recording. */
export interface ScenesSite extends SiteData {
  isHome: boolean;
  outline: LessonOutline;
  words: Record<string, SceneWords>;
  blocks: Record<string, object[]>;
  recorded: Record<string, string>;
  noSuchScene: string;
}

/** `blank` is shown until Python has read a link. */
export interface ProblemSite extends SiteData {
  page: string;
  examples: { name: string; token: string; url: string }[];
  blank: EditorData;
}

export interface FormPartData {
  title: string;
  controls: Control[];
  remark: string;
  notices: Notice[];
  preview: string;
  open: boolean;
}

export interface EditorData {
  grid: Omit<GridData, "answered"> | null;
  bounds: Omit<BoundsData, "answered">;
  forms: Record<string, FormPartData>;
}

/** All of a problem's page that needs no run. `elsewhere` is a page to go to. */
export interface ProblemData {
  heading: string;
  editor: EditorData;
  notices: Notice[];
  forms: Record<string, FormPartData>;
  address: Record<string, string | null>;
  share: Omit<ShareData, "answered">;
  elsewhere: string | null;
}

export interface RunData {
  player: Omit<PlayerData, "answered"> | null;
  outcome: Notice[];
  certificate: string;
  runForms: Record<string, FormPartData>;
}

/** A widget's message, with the widget that it is from, or its scene. */
export interface WorkerMessage {
  id: string;
  widget?: string;
  control?: string;
  value?: string | boolean | null;
  scene?: string;
  visit?: string;
  gesture?: string;
  released?: boolean;
  message?: { gesture?: string; released?: boolean };
}

/** A request gets several, of which the last is `done`. */
export interface WorkerReply {
  done?: true;
  progress?: string;
  fault?: string;
  visit?: string;
  blocks?: BlockData[];
  answered?: Record<string, string>;
  saved?: string;
  problem?: ProblemData;
  run?: RunData;
  file?: { name: string; mime: string; text: string };
}

/** A request overtakes the one that is under way. Replies carry their request's number. */
export type ToWorker = { setup: WorkerSetup } | { messages: WorkerMessage[]; number: number };
export type FromWorker = { loaded: number } | { ready: true } | { failed: string } | { reply: string; number: number };

// --- From the browser to Python ---

/** The slider for p is the handle "p", whose one coordinate is text. The moves of a gesture undo as one. */
export interface Drag {
  id: string;
  handle: string;
  to: (number | string)[];
  gesture: string;
  released: boolean;
}

/** A drag has come to rest, so the rest of the page may catch up with the player. */
export interface Settle {
  id: string;
  settle: true;
}

/** Asks for the NNLS of this iteration. */
export interface OpenNnls {
  id: string;
  nnls: number;
}

/** The methods to leave out and their iteration limit; or a method whose run is to open in the player. */
export type ComparisonRequest = { without: string[]; limit: number } | { open: string };

/** It waits its turn among the moves, as a gesture of its own. */
export type Queued = Drag | (ComparisonRequest & Pick<Drag, "id" | "gesture" | "released">);

/** The whole grid as typed, with b as its last column. */
export interface GridEdit {
  id: string;
  cells: string[][];
  changed: [row: number, column: number][] | null;
}

/** Every change to the bounds that has not yet been answered. `sum` is null if it was not touched. */
export interface BoundsEdit {
  id: string;
  changes: [column: number | null, entry: string[]][];
  sum: boolean | null;
}

/** Every role that has been clicked and not yet answered. */
export interface RoleEdit {
  id: string;
  changes: [axis: "row" | "column", key: number, role: string][];
}

/** What the tab has kept, sent to a session that is new: after a reload, or after the server has restarted. */
export interface Resume {
  id: string;
  saved: string | null;
  /** The address after its #. */
  fragment: string;
}

/** A field's new value, or the press of a button. */
export interface ControlEdit {
  id: string;
  control: string;
  value: string | boolean | null;
}

/** Opens a scene; carries the message of one of its blocks; or hands back the lesson that the tab has kept. */
export type LessonMessage = { id: string; scene: string } & (
  | { visit: string }
  | { visit: string; block: number; message: Message }
  | { kept: string }
);

export type Message =
  Queued | Settle | OpenNnls | GridEdit | BoundsEdit | RoleEdit | Resume | ControlEdit | LessonMessage;

export type Send = (message: Message) => void;
