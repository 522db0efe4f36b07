// Sets colour bars beside a chart, or below one that is too low for them.
import { sum } from "../core/arrays.js";
import { drawColourBar, type ColourBar } from "./colour-bar.js";
import { layOut, type ChartPlan, type Layout } from "./layout.js";
import type { FigureOptions } from "./options.js";
import { PADDING, type Picture } from "./sheet.js";
import { moved, type Block } from "./svg.js";

/** Beside a frame lower than this, colour bars would be too short to read, so they lie below it. */
const LEAST_BAR = 170;
const BAR_GAP = 12;

/** `draw` makes the chart, in the room that the bars leave. */
export function withBars(
  plan: ChartPlan,
  bars: ColourBar[],
  options: FigureOptions,
  draw: (layout: Layout) => Block,
): Required<Picture> {
  const { layout, beside } = layOutWithBars(plan, bars, options);
  const chart = draw(layout);
  if (beside) return { plot: withBeside(chart, beside, layout.frame.top), below: [] };
  return { plot: chart, below: bars.map((bar) => (width) => drawColourBar(bar, Math.min(400, width - 50), false)) };
}

export function layOutWithBars(
  plan: ChartPlan,
  bars: ColourBar[],
  options: FigureOptions,
): { layout: Layout; beside?: Block[] } {
  const standing = ({ frame }: Layout): Block[] =>
    bars.map((bar) => drawColourBar(bar, frame.bottom - frame.top, true));
  const roomFor = (blocks: Block[]): number => sum(blocks.map(({ width }) => width + BAR_GAP)) + PADDING;
  const alone = layOut(plan, options);
  const isTall = ({ frame }: Layout): boolean => frame.bottom - frame.top >= LEAST_BAR;
  if (bars.length === 0 || !isTall(alone)) return { layout: alone };

  // A bar's width depends on its length, by its ticks and the lines of its label. So it is measured twice.
  const trial = layOut({ ...plan, aside: roomFor(standing(alone)) }, options);
  if (!isTall(trial)) return { layout: alone };
  const layout = layOut({ ...plan, aside: roomFor(standing(trial)) }, options);
  return { layout, beside: standing(layout) };
}

function withBeside(chart: Block, bars: readonly Block[], top: number): Block {
  const leftOf = (index: number): number => chart.width + sum(bars.slice(0, index).map(({ width }) => width + BAR_GAP));
  const placed = bars.map((bar, i) => moved(bar.markup, leftOf(i) + BAR_GAP, top));
  return { markup: chart.markup + placed.join(""), width: leftOf(bars.length) + PADDING, height: chart.height };
}
