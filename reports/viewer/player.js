/** Steps through one trace. */
class Player {
  constructor(result, onMove) {
    Object.assign(this, { result, onMove });
    this.frames = framesOf(result);
    this.notes = notesOn(result, this.frames);
    this.seating = seatingOf(this.frames);
    this.last = this.frames.length - 1;
    this.turningPoints = this.notes.flatMap((note, index) => (note.headline ? [index] : []));

    this.lanes = new Lanes(result, this.frames, this.notes, (index) => this.go(index));
    this.now = html("div", { class: "now", "aria-live": "polite" });
    this.queues = html("div", { class: "queues" });
    this.counter = html("output", { id: "position" });
    this.slider = html("input", { type: "range", min: 0, max: this.last, "aria-label": "Step",
      input: () => this.go(this.slider.valueAsNumber) });
    this.chapters = this.turningPoints.map((index) =>
      html("li", { class: hueOf(result, this.frames[index].thread) },
        html("button", { click: () => this.go(index) },
          html("span", { class: "number" }, index + 1), this.notes[index].headline)));
    this.story = html("div", { class: "story" }, html("h3", {}, "Turning points"),
      html("ol", {}, this.chapters));
    this.element = html("section", { class: "player" }, primerOn(result, this.notes), this.controls(),
      html("div", { class: "stage" }, this.queues, this.now),
      html("div", { class: "history" }, this.lanes.element, this.chapters.length > 0 && this.story));
  }

  /** The step to which a key leads, or undefined. */
  targetOf(key) {
    return {
      ArrowRight: this.at + 1,
      ArrowLeft: this.at - 1,
      ArrowDown: this.at + 1,
      ArrowUp: this.at - 1,
      Home: 0,
      End: this.last,
      n: this.turningPoints.find((index) => index > this.at) ?? this.last,
      p: this.turningPoints.findLast((index) => index < this.at) ?? 0,
    }[key];
  }

  controls() {
    const button = (text, key) => html("button", { click: () => this.go(this.targetOf(key)) }, text);
    const keys = (...names) => names.map((name) => html("kbd", {}, name));
    return html("div", { class: "controls" },
      button("First", "Home"), button("← Back", "ArrowLeft"), button("Forward →", "ArrowRight"),
      button("Last", "End"), this.slider, this.counter,
      html("span", { class: "keys" }, keys("←", "→"), " step ", keys("p", "n"), " turning point"));
  }

  go(index) {
    this.at = Math.min(Math.max(index, 0), this.last);
    const frame = this.frames[this.at];
    this.slider.value = this.at;
    show(this.counter, `step ${frame.step} of ${this.frames.length}`);
    show(this.queues, frame.queues.map((queue) =>
      new QueueDrawing(this.result, frame, queue, this.seating.get(queue.object)).figure()));
    this.describe(frame, this.notes[this.at]);
    this.lanes.select(this.at, frame);
    const chapter = this.turningPoints.findLastIndex((point) => point <= this.at);
    this.chapters.forEach((item, number) => item.classList.toggle("reached", number === chapter));
    this.story.scrollTop = (this.chapters[chapter]?.offsetTop ?? 0) - this.story.clientHeight / 2;
    this.onMove(frame.step);
  }

  describe(frame, note) {
    show(this.now,
      html("div", { class: hueOf(this.result, frame.thread) },
        html("span", { class: "thread" }, frame.thread),
        frame.inCall && [" in ", html("code", { title: placeOf(frame.inCall) }, frame.inCall.text)]),
      html("div", { class: "action" }, frame.text),
      frame.remark && html("p", { class: "remark" }, frame.remark),
      note.text && html("p", { class: note.headline ? "note turning" : "note" }, note.text),
      this.at === this.last && html("p", { class: "note ending" }, this.result.explanation),
      sourceBox(frame));
  }
}

const sourceBox = (place) => place.file && html("div", { class: "source" },
  html("div", { class: "aside" }, placeOf(place), place.function && ` · ${place.function}`,
    place.jdk_method && ` · JDK: ${place.jdk_method}`),
  place.source && html("pre", {}, place.source.trim()));

