// Says what each step means. A note with a `headline` is a turning point of the story.
// It reads a step's typed fields, and never its words.

/** The algorithm whose statuses these notes explain. Any other gets only its steps' `purpose`. */
const ALGORITHM = "jdk8";

function noteOnStatus(who, old, node) {
  switch (node.status) {
    case "SIGNAL":
      return { text: `SIGNAL on ${node.name} means "wake the thread behind me". A release may ` +
        "have slipped in just before, so a waiter tries once more before it sleeps." };
    case "PROPAGATE":
      return { headline: `${who} leaves PROPAGATE on ${node.name}`,
        text: "There is no SIGNAL to answer, as the first waiter is awake. But it may have made " +
          "its attempt before this release, so PROPAGATE tells it to wake the next waiter anyway." };
    case "CANCELLED":
      return { headline: `${who} gives up, and cancels ${node.name}`,
        text: "Others must now skip this node, and someone else must wake the waiter behind it." };
    case "CONDITION":
      return { text: "The node waits on a condition, outside the lock's queue." };
  }
  if (old.status === "CONDITION") return { text: "The node is claimed for the lock's queue." };
  return { text: `${who} takes on the wake-up. Until a waiter asks again, any other release ` +
    `finds 0 on ${node.name}, and sees nobody to wake.` };
}

function noteOnNodes(who, old, queue) {
  if (queue.head !== old.head && old.head) {
    return { text: `${who} has acquired, so ${queue.head} becomes the head. From now on, a ` +
      `release looks at the status of ${queue.head}, not of ${old.head}.` };
  }
  if (queue.tail !== old.tail && nodeIn(queue, queue.tail)?.prev === old.tail && old.tail) {
    return { text: `${queue.tail} is now in the queue, though no next link leads to it yet.` };
  }
  for (const node of queue.nodes) {
    const was = nodeIn(old, node.name);
    if (was && was.status !== node.status) return noteOnStatus(who, was, node);
    if (was && node.next !== was.next && node.next && node.next !== node.name) {
      return { text: "A next link is only a short cut: the prev links are what define the queue." };
    }
    if (was && node.name === queue.head && node.prev !== was.prev) {
      return { text: "The old head has left the queue." };
    }
  }
}

class Commentator {
  constructor(result) {
    this.result = result;
    /** For each thread that has acquired from the queue, while it is still in that call. */
    this.winners = new Map();
  }

  noteOn(frame) {
    let note;
    for (const queue of frame.queues) {
      const old = sameQueueIn(frame.before, queue);
      if (!old || queue.algorithm !== ALGORITHM) continue;
      note ??= queue.state !== old.state ? this.noteOnState(frame, old, queue)
        : noteOnNodes(frame.thread, old, queue) ?? this.noteOnEmptyRelease(frame, queue);
    }
    note ??= this.noteOnThreads(frame) ?? { text: frame.purpose };
    if (frame.returns !== undefined) {
      note = this.noteOnLeaving(frame) ?? note;
      this.winners.delete(frame.thread);
    }
    return frame.remark ? { ...note, headline: `${frame.thread}: ${frame.remark}` } : note;
  }

  sleeperIn(frame, queue) {
    return waitersOf(queue).find((node) => statusOf(this.result, frame, node.thread) === "parked");
  }

  noteOnState(frame, old, queue) {
    const change = `state\u00a0${old.state}\u00a0→\u00a0${queue.state}`;
    const own = waitersOf(queue).find((node) => node.thread === frame.thread);
    if (own) {
      this.winners.set(frame.thread, { object: queue.object, node: own });
      return { headline: `${frame.thread} acquires: ${change}`,
        text: "It has acquired, but has yet to move the head. What it saw of the state is all " +
          "that it knows: it will not read the state again." };
    }
    const headline = `${frame.thread} in ${frame.inCall?.text ?? queue.object}: ${change}`;
    const [first] = waitersOf(queue);
    if (first?.shared && this.winners.has(first.thread) && frame.inCall?.releases) {
      return { gap: true, headline: `${frame.thread} releases before ${first.thread} has moved the head`,
        text: `This is the gap that PROPAGATE closes. ${first.thread} has made its attempt, so it ` +
          "knows nothing of this release; and it is awake, so there is no SIGNAL to answer. " +
          "Unless this release leaves a mark that it will see, nobody wakes the next waiter." };
    }
    return { headline, text: first && frame.inCall?.releases
      ? "The state is released first. Waking a waiter is a separate step, yet to come." : undefined };
  }

  noteOnEmptyRelease(frame, queue) {
    const sleeper = this.sleeperIn(frame, queue);
    const looked = frame.jdk_method === "release" && frame.field === "status" && frame.value === "0";
    if (!looked || !sleeper || nodeIn(queue, queue.head)?.status !== "0") return undefined;
    return { headline: `${frame.thread} finds status 0 on the head, and wakes nobody`,
      text: "Status 0 says that the first waiter is awake and will see to itself." +
        (this.result.fault === "no-propagate" ? ` But ${sleeper.thread} sleeps further back. The correct algorithm ` +
          "writes PROPAGATE here, so that the release is not forgotten." : "") };
  }

  noteOnLeaving(frame) {
    const won = this.winners.get(frame.thread);
    const queue = won?.node.shared && sameQueueIn(frame, won);
    const sleeper = queue && waitersOf(queue)[0];
    if (!sleeper || sleeper !== this.sleeperIn(frame, queue)) return undefined;
    return { headline: `${frame.thread} returns without waking ${sleeper.thread}`,
      text: "It saw nothing left over when it acquired, and no mark of a release since. " +
        `So it lets ${sleeper.thread} sleep, with the state now at ${queue.state}.` };
  }

  noteOnThreads(frame) {
    switch (frame.action) {
      case "park":
        return { headline: `${frame.thread} ${frame.text}`,
          text: "It sleeps, and relies on another thread to unpark it." };
      case "unpark":
        return { headline: `${frame.thread} unparks ${frame.target}`,
          text: "That hands nothing over: the woken thread must still acquire for itself." };
      case "time-out":
        return { headline: `${frame.thread} times out` };
      case "wake":
        return { text: "It will now try again." };
    }
  }
}

function notesOn(result, frames) {
  const commentator = new Commentator(result);
  return frames.map((frame) => commentator.noteOn(frame));
}

/** The PROPAGATE race in short, if this trace is one. */
function primerOn(result, notes) {
  const gap = notes.findLastIndex((note) => note.gap);
  return result.kind === "lost-wakeup" && gap >= 0 && html("p", { class: "primer" },
    html("b", {}, "The PROPAGATE race. "),
    "A release wakes only the first waiter, which wakes the next if it finds permits to spare. " +
    `At step ${gap + 1}, another release comes just after that waiter has looked, and before it ` +
    "has become the head. The releaser sees nobody to wake, and the waiter saw nothing to pass " +
    "on. The cure has two halves: the releaser leaves PROPAGATE on the head, and the waiter, once " +
    "it is the head, looks at both the old head and the new for a reason to wake the next.");
}

const GLOSSARY = [
  ["head", "Stands for whoever acquired last. Only the node behind it may try to acquire."],
  ["prev, next", "The prev links from the tail reach every waiter. A next link may lag behind."],
  ["0", "The thread behind this node has not asked to be woken, or has been woken already."],
  ["SIGNAL", "The thread behind this node sleeps, or soon will. A release must wake it."],
  ["CANCELLED", "This node's thread has timed out or been interrupted. Others skip the node."],
  ["CONDITION", "This node's thread waits on a condition, and is not in the lock's queue."],
  ["PROPAGATE", "A release came while the first waiter was already awake. That waiter may have " +
    "taken the last permit just before, and think that there is nothing to pass on. The mark " +
    "tells it to wake the next waiter all the same."],
];


/** Since JDK 14, a waiter marks its own node. */
const NEWER_GLOSSARY = [
  ...GLOSSARY.slice(0, 2),
  ["0", "This node's thread is awake, and will try again before it sleeps."],
  ["WAITING", "This node's thread sleeps, or soon will. A release must wake it."],
  ["CANCELLED", "This node's thread has timed out or been interrupted. Others unlink the node."],
  ["COND", "This node's thread waits on a condition, and is not in the lock's queue."],
];

const glossaryOf = (trace) =>
  trace.some((step) => step.queues?.some((queue) => queue.algorithm === "jdk14")) ? NEWER_GLOSSARY : GLOSSARY;
