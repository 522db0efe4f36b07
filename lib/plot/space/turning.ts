// Turns the three-dimensional figures of a document as a mouse or a finger drags them.
import { clamp } from "../../core/arrays.js";
import { keptFor } from "../../core/lazy.js";
import { SCENE_READER, watchPointer, type SceneReader } from "../../display/pointer.js";
import { drawScene } from "./draw.js";
import { unpack } from "./packing.js";
import { readingAt } from "./probe.js";
import type { Scene, Viewpoint } from "./scene.js";
import { sightOf, type Sight } from "./sight.js";

const DEGREES_PER_PIXEL = 0.5;
/** Pixels that a pointer may slip in a click or a tap. */
const SLACK = 4;
/** Dots to a pixel. */
const [MOVING, AT_REST] = [1, 2];

class Turntable {
  readonly scene: Scene;
  viewpoint: Viewpoint;
  isMoving = false;
  readonly #chart: Element;
  /** The first picture, which was drawn from all the faces. */
  readonly #first: Element[];
  #sight?: Sight;
  #work?: "drawing" | "behind";

  constructor(chart: Element) {
    this.#chart = chart;
    this.#first = [...chart.children];
    this.scene = unpack(chart.getAttribute("data-scene") ?? "");
    this.viewpoint = this.scene.home;
  }

  get sight(): Sight {
    return (this.#sight ??= sightOf(this.scene, this.viewpoint, this.isMoving ? MOVING : AT_REST));
  }

  turnTo(viewpoint: Viewpoint, isMoving = false): void {
    [this.viewpoint, this.isMoving, this.#sight] = [viewpoint, isMoving, undefined];
    if (this.#work) this.#work = "behind";
    else void this.#draw();
  }

  /** One picture at a time. Each is shown only when its images are decoded, so that none flickers. */
  async #draw(): Promise<void> {
    do {
      this.#work = "drawing";
      const { viewpoint } = this;
      const children = viewpoint === this.scene.home ? this.#first : await decoded(drawScene(this.scene, this.sight));
      this.#chart.replaceChildren(...children);
    } while ((this.#work as string) === "behind");
    this.#work = undefined;
  }
}

async function decoded(markup: string): Promise<Element[]> {
  const group = Object.assign(document.createElementNS("http://www.w3.org/2000/svg", "g"), { innerHTML: markup });
  const images = [...group.querySelectorAll("image")].map(({ href }) =>
    Object.assign(new Image(), { src: href.baseVal }),
  );
  await Promise.allSettled(images.map((image) => image.decode()));
  return [...group.children];
}

const turntableOf = keptFor((chart: Element) => new Turntable(chart));

const figureOf = (node: unknown): Element | null => (node instanceof Element ? node.closest("svg[role=img]") : null);
const chartAt = ({ target }: Event): Element | null | undefined => figureOf(target)?.querySelector("[data-scene]");

/** For every figure in the document: it shows the value under the pointer and, in three dimensions, it turns. */
export function watchFigures(): void {
  watchPointer();
  if (SCENE_READER in document) return;
  const reader: SceneReader = (chart, x, y) => {
    const turntable = turntableOf(chart);
    return turntable.isMoving ? undefined : readingAt(turntable.scene, turntable.sight, x, y);
  };
  Object.assign(document, { [SCENE_READER]: reader });
  const keep = keeperOfViews();
  addEventListener(
    "pointerdown",
    (event) => {
      const chart = chartAt(event);
      if (!chart || event.button !== 0 || !event.isPrimary) return;
      keep(chart);
      follow(event, turntableOf(chart));
    },
    true,
  );
  addEventListener(
    "dblclick",
    (event) => {
      const chart = chartAt(event);
      if (chart) turntableOf(chart).turnTo(turntableOf(chart).scene.home);
    },
    true,
  );
}

function follow(press: PointerEvent, turntable: Turntable): void {
  const before = turntable.viewpoint;
  const drag = new AbortController();
  const on = (type: "pointermove" | "pointerup" | "pointercancel", act: (event: PointerEvent) => void): void =>
    addEventListener(type, (event) => event.pointerId === press.pointerId && act(event), {
      capture: true,
      signal: drag.signal,
    });
  const end = (viewpoint: Viewpoint): void => {
    drag.abort();
    if (turntable.isMoving) turntable.turnTo(viewpoint);
  };
  on("pointermove", ({ clientX, clientY, buttons }) => {
    const [across, down] = [clientX - press.clientX, clientY - press.clientY];
    const hasSetOut = turntable.isMoving || Math.hypot(across, down) > SLACK;
    // A finger that sets out up or down scrolls the page, and a busy browser may take it without a word.
    const scrolls = press.pointerType === "touch" && !turntable.isMoving && Math.abs(down) > Math.abs(across);
    // The button may have been let go outside this document.
    if (buttons === 0 || (hasSetOut && scrolls)) end(turntable.viewpoint);
    else if (hasSetOut) {
      const elevation = clamp(before.elevation + DEGREES_PER_PIXEL * down, -90, 90);
      turntable.turnTo({ ...before, azimuth: before.azimuth - DEGREES_PER_PIXEL * across, elevation }, true);
    }
  });
  on("pointerup", () => end(turntable.viewpoint));
  // The browser has taken the finger for scrolling.
  on("pointercancel", () => end(before));
}

/** When a slider moves, a new figure replaces the old. It takes over the viewpoint that the reader had chosen. */
function keeperOfViews(): (chart: Element) => void {
  const turned = new Set<Element>();
  const observer = new MutationObserver((changes) => {
    for (const old of turned) {
      if (old.isConnected) continue;
      turned.delete(old);
      const { viewpoint, scene } = turntableOf(old);
      const place = changes.find(({ removedNodes }) => [...removedNodes].some((node) => node.contains(old)))?.target;
      const heir = changes
        .flatMap(({ target, addedNodes }) => (target === place ? [...addedNodes] : []))
        .flatMap((node) => (node instanceof Element ? [...node.querySelectorAll("[data-scene]")] : []))
        .find(
          (chart) => !turned.has(chart) && JSON.stringify(turntableOf(chart).scene.home) === JSON.stringify(scene.home),
        );
      if (!heir || viewpoint === scene.home) continue;
      turned.add(heir);
      turntableOf(heir).turnTo(viewpoint);
      heir.replaceChildren(...old.children);
    }
    if (turned.size === 0) observer.disconnect();
  });
  return (chart) => {
    turned.add(chart);
    observer.observe(document.body, { childList: true, subtree: true });
  };
}
