// Adds up to RUN pixels' terms for each item, with no barrier. Each term is split into a whole number of
// quanta, which float32 adds exactly, and a small rest. Unlike a compensated sum, that cannot be
// optimised away. The host adds both parts in float64.

// RUN · 2^QUANTUM_BITS must not exceed 2²⁴.
const QUANTUM_BITS = 15;

fn item_range() -> vec2u {
  return vec2u(0u, (band.end - band.first + RUN - 1u) / RUN);
}

fn run(item: u32) {
  let stride = item_range().y;
  var largest = vec4f(1e-25);
  for (var pixel = band.first + item; pixel < band.end; pixel += stride) {
    largest = max(largest, abs(load_terms(pixel, 0u)));
  }
  let exponent = frexp(largest).exp - QUANTUM_BITS;
  let quantum = ldexp(vec4f(1.0), exponent);
  let per_quantum = ldexp(vec4f(1.0), -exponent);

  var quanta = vec4f();
  var rest = vec4f();
  for (var pixel = band.first + item; pixel < band.end; pixel += stride) {
    let scaled = load_terms(pixel, 0u) * per_quantum;
    let whole = round(scaled);
    quanta += whole;
    rest += scaled - whole;
  }
  sums[2u * item] = quanta * quantum;
  sums[2u * item + 1u] = rest * quantum;
}
