// Everything from the program goes into the page as a text node, never as markup.
const $ = (id) => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS($("diagram").namespaceURI, tag), attributes, children);

// Text in which `backticks` mark code.
const prose = (text) => text.split("`").map((piece, n) => (n % 2 ? html("code", {}, piece) : piece));
const clip = (text, room) => ([...text].length > room ? [...text].slice(0, room - 1).join("") + "…" : text);
