#version 330 core
in vec2 local;
flat in vec4 shape;  // half the size less the corners, corner radius, outline width
flat in vec4 tint;
uniform vec3 screen;
out vec4 colour;

void main() {
    vec2 beyond = abs(local) - shape.xy;
    float inside = shape.z - length(max(beyond, 0.0)) - min(max(beyond.x, beyond.y), 0.0);
    colour = vec4(tint.rgb, tint.a * clamp(min(inside, shape.w - inside) * screen.z + 0.5, 0.0, 1.0));
}
