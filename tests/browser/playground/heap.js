// What a page holds on to, counted in a snapshot of its heap.

// Not the heap's size, which also counts compiled code. That grows by about a megabyte as
// functions warm up, and by more or less with the machine's load.
const VALUES = /^(object|array|closure|regexp|number|symbol|bigint|(\w+ )?string)$/;
// These wrap nodes that are counted anyway, and come and go as scripts walk the document.
const WRAPPERS = new Set(["Text", "Comment"]);

/** JavaScript's live values and their bytes, and the DOM's nodes and listeners. */
export async function heldByPage(page) {
  const devtools = await page.context().newCDPSession(page);
  const chunks = [];
  devtools.on("HeapProfiler.addHeapSnapshotChunk", ({ chunk }) => chunks.push(chunk));
  await devtools.send("HeapProfiler.collectGarbage");
  await devtools.send("HeapProfiler.takeHeapSnapshot");
  const { nodes, jsEventListeners } = await devtools.send("Memory.getDOMCounters");
  await devtools.detach();
  return { ...valuesIn(JSON.parse(chunks.join(""))), nodes, listeners: jsEventListeners };
}

function valuesIn({ snapshot, nodes, strings }) {
  const fields = snapshot.meta.node_fields;
  const [type, name, size] = ["type", "name", "self_size"].map((field) => fields.indexOf(field));
  const types = snapshot.meta.node_types[type];
  const total = { values: 0, bytes: 0 };
  for (let at = 0; at < nodes.length; at += fields.length) {
    if (!VALUES.test(types[nodes[at + type]]) || WRAPPERS.has(strings[nodes[at + name]])) continue;
    total.values += 1;
    total.bytes += nodes[at + size];
  }
  return total;
}
