#version 330 core
// A flat quad, as a strip. Its edges are not smoothed: a stroke goes over those that show.
layout(location = 0) in vec4 first_two;
layout(location = 1) in vec4 last_two;
layout(location = 2) in vec4 paint;
uniform vec3 screen;
flat out vec4 tint;

void main() {
    vec4 pair = gl_VertexID < 2 ? first_two : last_two;
    vec2 point = (gl_VertexID & 1) == 0 ? pair.xy : pair.zw;
    gl_Position = vec4((point / screen.xy * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
    tint = paint;
}
