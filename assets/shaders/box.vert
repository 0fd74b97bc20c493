#version 330 core
// A rectangle with round corners, filled or outlined; a disc or a ring when the corners meet.
layout(location = 0) in vec4 rectangle;  // x, y, width, height
layout(location = 1) in vec4 style;  // corner radius, outline width or 0
layout(location = 2) in vec4 paint;
uniform vec3 screen;

out vec2 local;
flat out vec4 shape;
flat out vec4 tint;

void main() {
    vec2 half_size = rectangle.zw / 2.0;
    local = (vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0) * (half_size + 1.0 / screen.z);
    vec2 point = rectangle.xy + half_size + local;
    gl_Position = vec4((point / screen.xy * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
    shape = vec4(half_size - style.x, style.x, style.y > 0.0 ? style.y : 1e6);
    tint = paint;
}
