// Loads the study's data, and restores its arrays from the text that packing.py made of them.

const STUDY = JSON.parse(document.getElementById("study").textContent);
const METHOD = STUDY.method;

/** Return the bytes that a Base64 deflate stream holds. */
function inflated(text) {
  return fflate.inflateSync(fflate.strToU8(atob(text), true));
}

/** Return a packed array's values as whole numbers of `packed.step`, in row-major order. */
function unpacked(packed) {
  const bytes = inflated(packed.codes);
  const count = bytes.length / 2;
  const codes = new Int16Array(count);
  for (let i = 0; i < count; i++) {
    const unsigned = bytes[i] | (bytes[count + i] << 8);
    codes[i] = (unsigned >> 1) ^ -(unsigned & 1);
  }
  for (const axis of packed.smoothAxes) {
    const stride = packed.shape.slice(axis + 1).reduce((product, size) => product * size, 1);
    const block = stride * packed.shape[axis];
    for (let start = 0; start < count; start += block) {
      for (let i = start + stride; i < start + block; i++) codes[i] += codes[i - stride];
    }
  }
  return codes;
}

/** Return a cached version of a function of one object, which computes its result once for each object. */
function remembered(work) {
  const known = new WeakMap();
  return (key) => {
    if (!known.has(key)) known.set(key, work(key));
    return known.get(key);
  };
}
