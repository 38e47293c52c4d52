// Makes a part of the page look like new markup while keeping its elements, and so their focus,
// caret and scroll. Elements are matched by id, or else by order. Values of fields are left to
// the caller, who knows what has been typed since the markup was asked for.

// The person, not the server, decides what is unfolded.
const OWN_ATTRIBUTES = new Set(["open"]);

export function morphChildren(current, wanted, onField) {
  const byId = new Map([...current.children].filter((it) => it.id).map((it) => [it.id, it]));
  const wantedIds = new Set([...wanted.children].map((it) => it.id));
  for (const [id, element] of byId) {
    if (!wantedIds.has(id)) {
      element.remove();
    }
  }
  let cursor = current.firstChild;
  for (const node of [...wanted.childNodes]) {
    const match = node.id ? byId.get(node.id) : nextLike(cursor, node);
    if (match?.nodeName !== node.nodeName) {
      current.insertBefore(node, cursor);
      continue;
    }
    // Moving an element takes its focus away, so what stands before it moves instead.
    while (cursor !== match) {
      const passed = cursor;
      cursor = cursor.nextSibling;
      if (passed.id) {
        current.append(passed);
      } else {
        passed.remove();
      }
    }
    cursor = match.nextSibling;
    morph(match, node, onField);
  }
  while (cursor) {
    const unwanted = cursor;
    cursor = cursor.nextSibling;
    unwanted.remove();
  }
}

function nextLike(cursor, node) {
  if (node.nodeType !== Node.ELEMENT_NODE) {
    return cursor?.nodeType === node.nodeType ? cursor : null;
  }
  let candidate = cursor;
  while (candidate && !candidate.id && candidate.nodeName !== node.nodeName) {
    candidate = candidate.nextSibling;
  }
  return candidate?.id ? null : candidate;
}

function morph(current, wanted, onField) {
  if (current.nodeType !== Node.ELEMENT_NODE) {
    if (current.nodeValue !== wanted.nodeValue) {
      current.nodeValue = wanted.nodeValue;
    }
  } else if (current.matches("input, select, textarea")) {
    onField(current, wanted, () => update(current, wanted, onField));
  } else if (!current.hasAttribute("data-static")) {
    update(current, wanted, onField);
  }
}

function update(current, wanted, onField) {
  for (const { name } of [...current.attributes]) {
    if (!wanted.hasAttribute(name) && !OWN_ATTRIBUTES.has(name)) {
      current.removeAttribute(name);
    }
  }
  for (const { name, value } of wanted.attributes) {
    if (current.getAttribute(name) !== value && !OWN_ATTRIBUTES.has(name)) {
      current.setAttribute(name, value);
    }
  }
  morphChildren(current, wanted, onField);
}
