// Draws one synchronizer as one step left it. What that step changed is marked.

const BOX = { width: 140, height: 84, pitch: 194, top: 50, margin: 12, zoom: 1.15 };
/** With more nodes than this in a run, those that are gone give up their seats. */
const MOST_SEATS = 6;
const LONGEST_LABEL = 19;

function label(x, y, text, style) {
  const letters = [...text];
  const shown = letters.length > LONGEST_LABEL ? letters.slice(0, LONGEST_LABEL - 1).join("") + "…" : text;
  return svg("text", { x, y, class: style }, shown, shown !== text && svg("title", {}, text));
}

class QueueDrawing {
  constructor(result, frame, queue, seats) {
    Object.assign(this, { result, frame, queue });
    this.old = sameQueueIn(frame.before, queue) ?? queue;
    this.seats = seats.length > MOST_SEATS ? seats.filter((name) => nodeIn(queue, name)) : seats;
    this.chain = chainOf(queue);
  }

  leftOf(name) {
    return BOX.margin + this.seats.indexOf(name) * BOX.pitch;
  }

  /** A class for something of `node`, or of the queue, that this step changed. */
  mark(field, node) {
    const [now, then] = node ? [node, nodeIn(this.old, node.name) ?? node] : [this.queue, this.old];
    return now[field] === then[field] ? "" : "changed";
  }

  box(node) {
    const middle = BOX.width / 2;
    const parked = statusOf(this.result, this.frame, node.thread) === "parked";
    const place = this.chain.includes(node) ? "" : "outside";
    const hue = node.thread ? hueOf(this.result, node.thread) : "";
    return svg("g", { class: `node ${place} ${hue}`, "data-node": node.name,
      transform: `translate(${this.leftOf(node.name)} ${BOX.top})` },
      svg("rect", { class: "box", width: BOX.width, height: BOX.height, rx: 8 }),
      label(middle, 17, node.name, "name"),
      svg("g", { class: `status ${this.mark("status", node)}`, "data-status": node.status },
        svg("rect", { x: 14, y: 24, width: BOX.width - 28, height: 22, rx: 11 }),
        label(middle, 39, node.status)),
      label(middle, 63, node.thread ?? "no thread", node.thread ? "who" : "name"),
      node.thread && label(middle, 77, (parked ? "parked" : "awake") + (node.shared ? ", shared" : ""),
        parked ? "parked" : "name"));
  }

  /** next runs high and prev low; a link that passes other nodes arches round them. */
  link(node, field) {
    const target = node[field];
    if (!target) return undefined;
    const style = `link ${field} ${this.mark(field, node)}`;
    const high = field === "next";
    const from = this.leftOf(node.name);
    if (target === node.name || !nodeIn(this.queue, target)) {
      const text = `${field} → ${target === node.name ? "itself" : target}`;
      return svg("g", { class: style },
        label(from + BOX.width / 2, BOX.top + BOX.height + (high ? 14 : 27), text));
    }
    const to = this.leftOf(target);
    const way = Math.sign(to - from);
    const adjacent = to - from === (high ? BOX.pitch : -BOX.pitch);
    const inset = adjacent ? 0 : 14;
    const [start, end] = way > 0 ? [from + BOX.width - inset, to + inset]
      : [from + inset, to + BOX.width - inset];
    const y = BOX.top + (adjacent ? (high ? 28 : 58) : high ? 0 : BOX.height);
    const bend = adjacent ? 0 : high ? -38 : 38;
    const path = adjacent ? `M${start} ${y}H${end}`
      : `M${start} ${y}C${start + 20 * way} ${y + bend} ${end - 20 * way} ${y + bend} ${end} ${y}`;
    const angle = adjacent ? (way > 0 ? 0 : 180) : (Math.atan2(-bend, 20 * way) * 180) / Math.PI;
    return svg("g", { class: style },
      svg("path", { class: "line", d: path }),
      svg("path", { class: "tip", d: "M0 0L-9 -4.5V4.5Z",
        transform: `translate(${end} ${y}) rotate(${angle})` }),
      label((start + end) / 2, y + bend * 0.75 + (high ? -7 : 15), field));
  }

  end(field) {
    const name = this.queue[field];
    if (!nodeIn(this.queue, name)) return undefined;
    const shift = this.queue.head !== this.queue.tail ? 0 : field === "head" ? -28 : 28;
    return label(this.leftOf(name) + BOX.width / 2 + shift, BOX.top - 7, `${field} ▾`,
      `end ${this.mark(field)}`);
  }

  picture() {
    if (this.seats.length === 0) return undefined;
    const width = 2 * BOX.margin + (this.seats.length - 1) * BOX.pitch + BOX.width;
    const height = BOX.top + BOX.height + 48;
    const { nodes } = this.queue;
    const words = this.chain.map((node) => `${node.name}, status ${node.status}`).join("; ");
    return svg("svg", { viewBox: `0 0 ${width} ${height}`, width: width * BOX.zoom, role: "img",
      "aria-label": `The queue, from its head: ${words || "empty"}` },
      nodes.length === 0 && svg("text", { x: width / 2, y: height / 2, class: "name" }, "no queue yet"),
      nodes.map((node) => this.box(node)),
      nodes.flatMap((node) => [this.link(node, "next"), this.link(node, "prev")]),
      this.end("head"), this.end("tail"));
  }

  figure() {
    const fact = (field) => this.queue[field] && html("span", { class: "fact" }, `${field} `,
      html("b", { class: this.mark(field) }, this.queue[field]));
    // Several queues shrink a little to stand side by side, before one moves down.
    return html("figure", { style: `flex-basis: ${Math.max(this.seats.length, 2) * 125}px` },
      html("figcaption", {}, html("code", {}, this.queue.object), fact("state"), fact("owner")),
      this.picture());
  }
}

