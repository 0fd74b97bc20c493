#version 330 core
// A flat line with round ends. Coverage comes from the distance to the edge, so it needs no multisampling.
in vec2 local;
flat in vec4 shape;
flat in vec4 colour_a;
flat in vec4 colour_b;
out vec4 colour;

void main() {
    float t = clamp(local.x / max(shape.x, 1e-4), 0.0, 1.0);
    float inside = mix(shape.y, shape.z, t) - length(vec2(local.x - t * shape.x, local.y));
    colour = mix(colour_a, colour_b, t);
    colour.a *= clamp(inside * shape.w + 0.5, 0.0, 1.0);
}
