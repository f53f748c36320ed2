/** The whole schedule as a table: a lane for each thread, and a row for each step. */
class Lanes {
  constructor(result, frames, notes, onPick) {
    this.result = result;
    this.threads = result.threads.filter((thread) => frames.some((frame) => frame.thread === thread));
    this.badges = this.threads.map(() => html("span", { class: "doing" }));
    this.rows = frames.map((frame, index) =>
      html("tr", { class: notes[index].headline ? "turning" : "", click: () => onPick(index) },
        html("th", { scope: "row" }, frame.step),
        this.cells(frame)));
    this.rows[result.cycle_start - 1]?.classList.add("cycle");
    this.element = html("div", { class: "lanes" }, html("table", {},
      html("thead", {}, html("tr", {},
        html("th", { class: "number" }),
        this.threads.map((thread, index) =>
          html("th", { scope: "col", class: hueOf(result, thread) }, thread, this.badges[index])),
        html("th", { class: "spare" }))),
      html("tbody", {}, this.rows)));
  }

  /** The thread that acts also takes the lane to its right, for room to write. */
  cells(frame) {
    const cells = [...this.threads.map((thread) => this.cell(frame, thread)), html("td")];
    cells.splice(this.threads.indexOf(frame.thread) + 1, 1);
    return cells;
  }

  cell(frame, thread) {
    const hue = hueOf(this.result, thread);
    if (thread !== frame.thread) {
      return html("td", { class: `idle ${hue} ${statusOf(this.result, frame, thread) ?? ""}` });
    }
    const { before, inCall, returns } = frame;
    const opens = inCall && (before.call !== frame.call || before.thread !== thread);
    return html("td", { class: `acts ${hue}`, colspan: 2, title: placeOf(frame) },
      frame.step === this.result.cycle_start && html("div", { class: "remark" }, "from here, for ever:"),
      frame.switch && html("div", { class: "aside" }, `${before.thread}: ${frame.switch}`),
      opens && html("div", { class: "call" }, inCall.text),
      html("span", { class: "text" }, frame.text),
      returns !== undefined && html("span", { class: "aside outcome" },
        inCall.threw ? `↩ ${returns}` : `↩ returns ${returns}`),
      frame.remark && html("div", { class: "remark" }, frame.remark));
  }

  select(index, frame) {
    this.current?.removeAttribute("aria-current");
    this.current = this.rows[index];
    this.current.setAttribute("aria-current", "step");
    this.badges.forEach((badge, lane) =>
      show(badge, statusOf(this.result, frame, this.threads[lane])));
    // Only this box scrolls, so that the queue above it stays in sight.
    this.element.scrollTop = this.current.offsetTop - this.element.clientHeight / 2;
  }
}

