// Calls the kernel's `run` once for each item of its range. Workgroups fill two axes, as one holds only 65,535.
@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let range = item_range();
  let item = range.x + id.y * workgroups.x * WORKGROUP_SIZE + id.x;
  if (item < range.y) {
    run(item);
  }
}
