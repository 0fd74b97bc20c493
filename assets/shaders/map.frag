#version 330 core
// A map, trimmed to the ring that the links can span, so that its edge is round however coarse its cells.
in vec2 uv;
flat in vec4 tint;  // the ring's inner and outer radius, as shares of the map's width; then opacity
uniform sampler2D picture;
out vec4 colour;

void main() {
    float radius = distance(uv, vec2(0.5));
    float inside = min(tint.x > 0.0 ? radius - tint.x : 1.0, tint.y - radius);
    colour = texture(picture, uv);
    colour.a *= tint.z * clamp(inside / fwidth(uv.x) + 0.5, 0.0, 1.0);
}
