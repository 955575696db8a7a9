// One pixel's dual variable, which project_dual works on in place. Lanes past the last must be 0.
var<private> dual: array<vec4f, AXES * EMBEDDED_GROUPS>;

fn dual_at(axis: u32, group: u32) -> u32 {
  return axis * EMBEDDED_GROUPS + group;
}
