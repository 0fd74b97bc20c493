#version 330 core
// The error over joint space: light where it is small, with contours that stay a pixel wide at any size.
in vec2 uv;
flat in vec4 tint;  // the least error on the map and the greatest; then the number of bands
uniform sampler2D picture;  // the squared error, which interpolates well even where the error has a point
out vec4 colour;

const vec3 RAMP[4] = vec3[](
    vec3(0.36, 0.47, 0.50), vec3(0.17, 0.31, 0.41), vec3(0.13, 0.18, 0.32), vec3(0.09, 0.09, 0.18)
);

void main() {
    float error = sqrt(max(texture(picture, uv).r, 0.0));
    float level = tint.z * pow(clamp((error - tint.x) / (tint.y - tint.x), 0.0, 1.0), 0.7);
    float shade = 3.0 * min(mix(level, floor(level) + 0.5, 0.6) / tint.z, 0.999);
    vec3 fill = mix(RAMP[int(shade)], RAMP[int(shade) + 1], fract(shade));
    float away = abs(level - clamp(round(level), 1.0, tint.z - 1.0)) / max(fwidth(level), 1e-6);
    colour = vec4(mix(fill, vec3(0.7, 0.82, 0.92), 0.22 * clamp(1.1 - away, 0.0, 1.0)), 1.0);
}
