#version 330 core
// A textured parallelogram: a glyph, a map, or the solids of a robot.
layout(location = 0) in vec4 origin;  // the bottom left corner, then the way to the bottom right
layout(location = 1) in vec4 upward;  // the way to the top left
layout(location = 2) in vec4 region;  // texture coordinates of the bottom left and the top right
layout(location = 3) in vec4 paint;
uniform vec3 screen;
out vec2 uv;
flat out vec4 tint;

void main() {
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    vec2 point = origin.xy + corner.x * origin.zw + corner.y * upward.xy;
    gl_Position = vec4((point / screen.xy * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
    uv = mix(region.xy, region.zw, corner);
    tint = paint;
}
