#version 330 core
// A lit sphere or a flat face, with a light rim that fades over its last pixel.
in vec3 local;
flat in float radius;
flat in vec4 tint;
uniform float depth_range;  // in points
out vec4 colour;

void main() {
    float out_from_centre = length(local.xy);
    float to_rim = (1.0 - out_from_centre) / max(length(dFdx(local.xy)), 1e-6);  // in pixels
    vec2 to_sides = (1.0 - abs(local.xy)) / max(fwidth(local.xy), 1e-6);
    float inside = radius > 0.0 ? to_rim : min(to_sides.x, to_sides.y);
    if (inside < 0.0) discard;

    vec3 normal = vec3(local.xy, sqrt(max(1.0 - out_from_centre * out_from_centre, 0.0)));
    float light = radius > 0.0 ? 0.45 + 0.6 * max(dot(normal, vec3(-0.38, -0.56, 0.74)), 0.0) : 1.0;
    vec3 paint = mix(tint.rgb * light, tint.rgb * 0.8 + 0.25, clamp(2.2 - inside, 0.0, 1.0));
    colour = vec4(paint, tint.a * min(inside + (radius > 0.0 ? 0.15 : 0.7), 1.0));
    gl_FragDepth = clamp(0.5 - (local.z + normal.z * radius) / depth_range, 0.0, 0.9995);
}
