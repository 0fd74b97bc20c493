#version 330 core
// A lit, tapered capsule, found exactly for each pixel: the highest of all the spheres along its axis.
in vec2 local;
flat in vec4 shape;
flat in vec4 placing;
flat in vec4 colour_a;
flat in vec4 colour_b;
uniform float depth_range;  // in points
out vec4 colour;

void main() {
    float len = max(shape.x, 1e-3);
    float nearest = clamp(local.x / len, 0.0, 1.0);
    float radius = mix(shape.y, shape.z, nearest);
    float inside = radius - length(vec2(local.x - nearest * len, local.y));
    if (inside * shape.w < -0.5) discard;

    // Where the axis rises toward the viewer, the highest sphere is further up it than the nearest.
    float rise = placing.w - placing.z;
    float chord = sqrt(max(radius * radius - local.y * local.y, 0.0));
    float t = clamp((local.x + chord * rise / length(vec2(len, rise))) / len, 0.0, 1.0);
    vec2 offset = vec2(local.x - t * len, local.y) / radius;
    vec3 normal = vec3(mat2(placing.x, placing.y, -placing.y, placing.x) * offset, sqrt(max(1.0 - dot(offset, offset), 0.0)));

    float diffuse = max(dot(normal, vec3(-0.38, -0.56, 0.74)), 0.0);
    float shine = max(dot(normal, vec3(-0.2, -0.3, 0.93)), 0.0);
    shine *= shine; shine *= shine; shine *= shine; shine *= shine;
    vec3 paint = mix(colour_a.rgb, colour_b.rgb, t);
    colour = vec4(paint * (0.42 + 0.6 * diffuse) + 0.16 * shine * shine, clamp(inside * shape.w + 0.5, 0.0, 1.0));
    gl_FragDepth = clamp(0.5 - (placing.z + t * rise + normal.z * radius) / depth_range, 0.0, 0.999);
}
