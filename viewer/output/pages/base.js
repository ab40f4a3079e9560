const find = (selector) => document.querySelector(selector);
const data = JSON.parse(find("script#page-data").textContent);

// Strings among the children become text nodes, never markup.
function furnish(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const element = (tag, attributes, ...children) => furnish(document.createElement(tag), attributes, children);
