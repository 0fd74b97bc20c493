#version 330 core
in vec4 paint;
in vec3 facing;
in vec2 place;
in float chosen;
uniform sampler2D image;
uniform vec3 highlight;
uniform float cutoff;
out vec4 colour;

void main() {
    vec4 base = paint * texture(image, place);
    if (base.a < cutoff) discard;
    vec3 normal = normalize(facing) * (facing.z < -0.3 ? -1.0 : 1.0);  // Cloth is seen from both sides.
    vec3 visible = mix(0.12 + 0.88 * base.rgb, highlight, 0.8 * chosen);  // Black must show against the dark.
    colour = vec4(visible * (0.45 + 0.57 * max(dot(normal, vec3(-0.38, 0.56, 0.74)), 0.0)), 1.0);
}
