// The page is made only through these, so that a string always becomes a text node.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.flat(2).filter((child) => child || child === 0));
  return element;
}

const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function show(element, ...children) {
  element.replaceChildren();
  return fill(element, {}, children);
}

/** The class that gives a thread its colour. */
const hueOf = (result, thread) => `hue${result.threads.indexOf(thread) % 8}`;

const placeOf = ({ file, line }) => (file ? `${file}:${line}` : "");

