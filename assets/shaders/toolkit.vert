#version 330 core
// A vertex of Dear ImGui's, in points from the top left.
layout(location = 0) in vec2 point;
layout(location = 1) in vec2 texel;
layout(location = 2) in vec4 paint;
uniform vec2 screen;
out vec2 uv;
out vec4 tint;

void main() {
    gl_Position = vec4((point / screen * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
    uv = texel;
    tint = paint;
}
