#version 330 core
// A quad round a tapered capsule. Each end is x, y and height toward the viewer, then radius, all in points.
layout(location = 0) in vec4 start;
layout(location = 1) in vec4 end;
layout(location = 2) in vec4 start_colour;
layout(location = 3) in vec4 end_colour;
uniform vec3 screen;  // width and height in points, and pixels to a point

out vec2 local;  // along the axis from the start, and across it
flat out vec4 shape;  // length, both radii, pixels to a point
flat out vec4 placing;  // direction on the screen, both heights
flat out vec4 colour_a;
flat out vec4 colour_b;

void main() {
    float len = distance(start.xy, end.xy);
    vec2 along = len > 1e-4 ? (end.xy - start.xy) / len : vec2(1.0, 0.0);
    float margin = max(start.w, end.w) + 1.0 / screen.z;
    local = vec2((gl_VertexID & 1) == 0 ? -margin : len + margin, (gl_VertexID & 2) == 0 ? -margin : margin);
    vec2 point = start.xy + along * local.x + vec2(-along.y, along.x) * local.y;
    gl_Position = vec4((point / screen.xy * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
    shape = vec4(len, start.w, end.w, screen.z);
    placing = vec4(along, start.z, end.z);
    colour_a = start_colour;
    colour_b = end_colour;
}
