/** The report repeats `queues` and `statuses` only when they change; a frame has them always. */
function framesOf(result) {
  const lastStepOfCall = new Map(result.trace.map((step, index) => [step.call, index]));
  let before = { queues: [], statuses: [] };
  return result.trace.map((step, index) => {
    const frame = { queues: before.queues, statuses: before.statuses, ...step, before };
    frame.inCall = result.calls[step.call];
    frame.returns = lastStepOfCall.get(step.call) === index ? frame.inCall?.result : undefined;
    before = frame;
    return frame;
  });
}

const statusOf = (result, frame, thread) => frame.statuses[result.threads.indexOf(thread)];

const nodeIn = (queue, name) => queue?.nodes.find((node) => node.name === name);

const sameQueueIn = (frame, queue) => frame.queues.find((other) => other.object === queue.object);

/** The nodes that are in the queue, head first: those that `prev` reaches from the tail. */
function chainOf(queue) {
  const chain = [];
  let node = nodeIn(queue, queue.tail);
  for (; node && node.name !== queue.head && !chain.includes(node); node = nodeIn(queue, node.prev)) {
    chain.unshift(node);
  }
  const head = nodeIn(queue, queue.head);
  return head ? [head, ...chain] : chain;
}

const waitersOf = (queue) =>
  chainOf(queue).filter((node) => node.name !== queue.head && node.thread);

/** For each synchronizer, its nodes in the order in which they join, so that none jumps about. */
function seatingOf(frames) {
  const seating = new Map();
  for (const nodesOf of [chainOf, (queue) => queue.nodes]) {
    for (const queue of frames.flatMap((frame) => frame.queues)) {
      if (!seating.has(queue.object)) seating.set(queue.object, new Set());
      for (const node of nodesOf(queue)) seating.get(queue.object).add(node.name);
    }
  }
  return new Map([...seating].map(([object, names]) => [object, [...names]]));
}

