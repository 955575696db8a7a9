// A group of four real channels is transformed as two complex numbers: xy and zw.

fn times_i(z: vec4f) -> vec4f {
  return vec4f(-z.y, z.x, -z.w, z.z);
}

fn times(factor: vec2f, z: vec4f) -> vec4f {
  return factor.x * z + factor.y * times_i(z);
}

fn conjugate(factor: vec2f) -> vec2f {
  return vec2f(factor.x, -factor.y);
}

fn conjugates(z: vec4f) -> vec4f {
  return vec4f(z.x, -z.y, z.z, -z.w);
}
