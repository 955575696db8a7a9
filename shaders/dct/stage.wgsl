// One stage of Stockham's FFT along an axis. An item is one butterfly of one line, in all channels.

struct Stage {
  // Where each axis has its shifts in `tables`.
  shifts: vec3u,
  items: u32,
  length: u32,
  stride: u32,
  fft_length: u32,
  // The product of the radices before this stage.
  done: u32,
  // The axis that the source still holds as Fourier terms, or AXES for none.
  previous_axis: u32,
  // Where this axis has its tables.
  shift: u32,
  twiddles: u32,
  chirp: u32,
  spectrum: u32,
}

fn item_range() -> vec2u {
  return vec2u(0u, stage.items);
}

fn run(item: u32) {
  // Items follow the order of memory, whichever the axis, so neighbours touch neighbouring words.
  let butterflies = stage.fft_length / RADIX;
  let row = item / stage.stride;
  let outer = row / butterflies;
  let first = row - outer * butterflies;
  let line = line_from(item + (outer * stage.length - row) * stage.stride);
  let phase = first % stage.done;
  let turn = phase * (butterflies / stage.done);
  let first_output = (first - phase) * RADIX + phase;

  for (var group = 0u; group < loop_bound(LINE_GROUPS); group++) {
    for (var term = 0u; term < RADIX; term++) {
      terms[term] = read_term(line, first + term * butterflies, group);
      // The twiddles of a first term, and all those of a first stage, are 1.
      if (term > 0u && READS == READ_PLAIN) {
        terms[term] = times(tables[stage.twiddles + term * turn], terms[term]);
      }
    }
    butterfly_RADIX();
    for (var term = 0u; term < RADIX; term++) {
      write_term(line, first_output + term * stage.done, group, terms[term]);
    }
  }
}
