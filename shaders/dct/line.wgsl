// How a stage reads and writes one line of the grid. All that a DCT adds to its FFTs happens here, on the way.

struct Line {
  // The pixel at index 0.
  start: u32,
  // The start of the line at the mirrored frequency of the previous axis, and this line's shift on that axis.
  mirror: u32,
  shift: vec2f,
  // Summed over the other axes.
  eigenvalue: f32,
}

fn mirrored(index: u32, count: u32) -> u32 {
  return select(count - index, 0u, index == 0u);
}

// Makhoul's order: the even samples, and then the odd ones backwards.
fn sample_at(index: u32) -> u32 {
  return select(2u * (stage.length - index) - 1u, 2u * index, 2u * index < stage.length);
}

fn line_from(start: u32) -> Line {
  var line = Line(start, start, vec2f(1.0, 0.0), 0.0);
  if (READS == READ_SAMPLES || READS == READ_SOLVED) {
    let position = site_of(start).position;
    for (var axis = 0u; axis < AXES; axis++) {
      let frequency = position[axis];
      let shift = tables[stage.shifts[axis] + frequency];
      line.eigenvalue += 4.0 * shift.y * shift.y;
      if (axis == stage.previous_axis) {
        line.mirror += (mirrored(frequency, problem.lengths[axis]) - frequency) * problem.strides[axis];
        line.shift = shift;
      }
    }
  }
  return line;
}

// The pixel and the page. Bluestein's padded lines go on over a second and a third page of the grid's size.
fn place_of(line: Line, index: u32) -> vec2u {
  let page = u32(index >= stage.length) + u32(index >= 2u * stage.length);
  return vec2u(line.start + (index - page * stage.length) * stage.stride, page);
}

// X[k] from V[k] and V[n − k]. For a real signal it is Re(shift · V[k]).
fn cosine_of(shift: vec2f, own: vec4f, other: vec4f) -> vec4f {
  return 0.5 * (times(shift, own) + times(conjugate(shift), other));
}

// V[k] / n from X[k] and X[n − k].
fn fourier_of(shift: vec2f, own: vec4f, other: vec4f) -> vec4f {
  return times(conjugate(shift) / f32(stage.length), own - times_i(other));
}

// What the first stage of a transform takes as its input.
fn read_first(line: Line, index: u32, group: u32) -> vec4f {
  var pixels = line.start + vec2u(index, mirrored(index, stage.length)) * stage.stride;
  if (READS == READ_SAMPLES) {
    pixels = vec2u(line.start, line.mirror) + sample_at(index) * stage.stride;
  }
  let own = load_source(pixels.x, 0u, group);
  let other = load_source(pixels.y, 0u, group);
  if (READS == READ_SAMPLES) {
    return cosine_of(line.shift, own, other);
  }
  let shift = tables[stage.shift + index];
  if (READS == READ_COSINES) {
    return fourier_of(shift, own, select(other, vec4f(), index == 0u));
  }
  // The shift at n − k is −i times the conjugate, and an eigenvalue is 4 times the square of a shift's sine.
  let eigenvalues = line.eigenvalue + 4.0 * shift.yx * shift.yx;
  return fourier_of(
    shift,
    cosine_of(shift, own, other) / (1.0 + stiffness[group] * eigenvalues.x),
    cosine_of(-shift.yx, other, own) / (1.0 + stiffness[group] * eigenvalues.y),
  );
}

fn read_term(line: Line, index: u32, group: u32) -> vec4f {
  if (READS == READ_PLAIN) {
    let place = place_of(line, index);
    return load_source(place.x, place.y, group);
  }
  if (index >= stage.length) {
    return vec4f();
  }
  let value = read_first(line, index, group);
  if (stage.fft_length == stage.length) {
    return value;
  }
  return times(tables[stage.chirp + index], value);
}

fn write_term(line: Line, index: u32, group: u32, term: vec4f) {
  var value = term;
  var destination = index;
  if (WRITES == WRITE_FILTERED) {
    value = conjugates(times(tables[stage.spectrum + index], term));
  } else if (WRITES != WRITE_PLAIN) {
    if (index >= stage.length) {
      return;
    }
    if (stage.fft_length != stage.length) {
      value = times(tables[stage.chirp + index], conjugates(term));
    }
    // An inverse FFT is a forward one read backwards.
    if (WRITES == WRITE_SAMPLES) {
      destination = sample_at(mirrored(index, stage.length));
    }
  }
  let place = place_of(line, destination);
  store_sink(place.x, place.y, group, value);
}
