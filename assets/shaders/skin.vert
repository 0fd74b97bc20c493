#version 330 core
// A vertex that follows four bones. A bone is four texels: the top rows of its model-view matrix, and its highlight.
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 influences;
layout(location = 3) in vec4 weights;
layout(location = 4) in vec4 linear_colour;
layout(location = 5) in vec2 uv;
uniform mat4 projection;
uniform sampler2D bones;
out vec4 paint;
out vec3 facing;
out vec2 place;
out float chosen;

vec4 blended(int row) {
    int width = textureSize(bones, 0).x;
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 4; i++) {
        int texel = 4 * int(influences[i] + 0.5) + row;
        sum += weights[i] * texelFetch(bones, ivec2(texel % width, texel / width), 0);
    }
    return sum;
}

void main() {
    vec4 x = blended(0), y = blended(1), z = blended(2), point = vec4(position, 1.0);
    gl_Position = projection * vec4(dot(x, point), dot(y, point), dot(z, point), 1.0);
    // The cofactors keep a normal square to its surface under uneven scale.
    vec3 a = x.xyz / length(x.xyz), b = y.xyz / length(x.xyz), c = z.xyz / length(x.xyz);
    facing = normalize(normal * mat3(cross(b, c), cross(c, a), cross(a, b)) * sign(dot(a, cross(b, c))) + 1e-12);
    paint = vec4(pow(max(linear_colour.rgb, 1e-6), vec3(1.0 / 2.2)), linear_colour.a);
    place = uv;
    chosen = blended(3).x;
}
