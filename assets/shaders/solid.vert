#version 330 core
// A mesh, placed by the top three rows of its model-view matrix.
layout(location = 0) in vec4 row_x;
layout(location = 1) in vec4 row_y;
layout(location = 2) in vec4 row_z;
layout(location = 3) in vec4 paint;
layout(location = 4) in vec3 position;
layout(location = 5) in vec3 normal;
uniform mat4 projection;
out vec3 lit;

void main() {
    vec4 point = vec4(position, 1.0);
    gl_Position = projection * vec4(dot(row_x, point), dot(row_y, point), dot(row_z, point), 1.0);
    vec3 facing = normalize(vec3(dot(row_x.xyz, normal), dot(row_y.xyz, normal), dot(row_z.xyz, normal)) + 1e-20);
    facing *= facing.z < -0.3 ? -1.0 : 1.0;  // Meshes are wound either way.
    lit = paint.rgb * (0.4 + 0.62 * max(dot(facing, vec3(-0.38, 0.56, 0.74)), 0.0));
}
