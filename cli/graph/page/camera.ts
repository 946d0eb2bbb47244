/** Pans and zooms the scene: by dragging, by the wheel, and on request. */

const MARGIN = 48;
const LARGEST = 1.4;
/** Below this scale, names cannot be read. */
const LEGIBLE = 0.7;

export class Camera {
  /** The last press moved the scene, so its click selects nothing. */
  hasDragged = false;
  private x = 0;
  private y = 0;
  private scale = 1;

  constructor(
    private readonly canvas: SVGSVGElement,
    private readonly scene: SVGGElement,
  ) {
    canvas.addEventListener('wheel', (event) => this.turnWheel(event), { passive: false });
    canvas.addEventListener('pointerdown', (event) => this.drag(event));
  }

  fit(): void {
    this.frame(this.scene.getBBox());
  }

  canShowLegibly(nodes: Element[]): boolean {
    return this.scaleFor(this.boundsOf(nodes)) >= LEGIBLE;
  }

  /** Shows a node legibly, and its neighbours too if they fit. */
  show(node: Element, neighbours: Element[]): void {
    const all = this.boundsOf(neighbours);
    if (this.canShowLegibly(neighbours)) this.frame(all, Math.min(1.1, this.scaleFor(all)));
    else this.frame(this.boundsOf([node]), 0.9);
  }

  /** Brings nodes into view, however small that makes them. */
  overlook(nodes: Element[]): void {
    if (nodes.length) this.frame(this.boundsOf(nodes));
  }

  get isLegible(): boolean {
    return this.scale >= LEGIBLE;
  }

  zoom(factor: number, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2): void {
    const least = this.scaleFor(this.scene.getBBox()) / 2;
    const scale = Math.min(3, Math.max(least, this.scale * factor));
    const change = scale / this.scale;
    this.place(x - (x - this.x) * change, y - (y - this.y) * change, scale);
  }

  private turnWheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.canvas.getBoundingClientRect();
    const pixels = event.deltaMode ? event.deltaY * 20 : event.deltaY;
    this.zoom(Math.exp(-pixels / 400), event.clientX - left, event.clientY - top);
  }

  private drag(press: PointerEvent): void {
    if (press.button) return;
    const { x, y } = this;
    const release = new AbortController();
    const move = ({ clientX, clientY }: PointerEvent) => {
      const [right, down] = [clientX - press.clientX, clientY - press.clientY];
      this.hasDragged ||= Math.hypot(right, down) > 4;
      if (this.hasDragged) this.place(x + right, y + down, this.scale);
    };
    this.hasDragged = false;
    addEventListener('pointermove', move, { signal: release.signal });
    for (const type of ['pointerup', 'pointercancel'])
      addEventListener(type, () => release.abort(), { signal: release.signal });
  }

  private boundsOf(elements: Element[]): DOMRect {
    const { left, top } = this.canvas.getBoundingClientRect();
    const boxes = elements.map((element) => element.getBoundingClientRect());
    const xs = boxes.flatMap((box) => [box.left, box.right]).map((x) => x - left - this.x);
    const ys = boxes.flatMap((box) => [box.top, box.bottom]).map((y) => y - top - this.y);
    const [x, y] = [Math.min(...xs), Math.min(...ys)];
    const sides = [x, y, Math.max(...xs) - x, Math.max(...ys) - y];
    return new DOMRect(...sides.map((length) => length / this.scale));
  }

  private scaleFor({ width, height }: DOMRect): number {
    const room = (length: number) => Math.max(length / 2, length - 2 * MARGIN);
    const { clientWidth, clientHeight } = this.canvas;
    return Math.min(LARGEST, room(clientWidth) / width, room(clientHeight) / height);
  }

  private frame(bounds: DOMRect, scale = this.scaleFor(bounds)): void {
    const x = this.canvas.clientWidth / 2 - (bounds.x + bounds.width / 2) * scale;
    const y = this.canvas.clientHeight / 2 - (bounds.y + bounds.height / 2) * scale;
    this.place(x, y, scale);
  }

  private place(x: number, y: number, scale: number): void {
    [this.x, this.y, this.scale] = [x, y, scale];
    this.scene.setAttribute('transform', `translate(${x} ${y}) scale(${scale})`);
    this.canvas.classList.toggle('distant', scale < 0.3);
  }
}
