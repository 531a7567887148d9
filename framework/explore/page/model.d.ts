// The data that the Rust side embeds in the page.

/** A range of bytes of the source. */
type Span = [number, number];
type Line = [string, Span | null];

interface View {
  stage: string;
  lines: Line[];
  mine: Line[] | null;
  difference: number | null;
}

interface Graph {
  name: string;
  blocks: { lines: Line[]; successors: number[] }[];
}

interface Passes {
  graphs: Graph[];
  steps: { pass: string; summary: string; functions: number[] }[];
}

interface Recording {
  frames: { label: string; operands: string[]; arguments: string[]; locals: string[] }[];
  states: { line: number; depth: number; frames: number[]; printed: number }[];
  output: number[];
  ending: string;
}

interface Model {
  name: string;
  language: string;
  source: string;
  diagnostics: Line[];
  views: View[];
  passes: Passes | null;
  recording: Recording | null;
}

/** An element that stands for a piece of source. */
interface Item {
  element: HTMLElement;
  span: Span | null;
}
