#version 330 core
// A box's face, or the square round a sphere. A corner is x, y and height toward the viewer, in points.
layout(location = 0) in vec4 first;  // w is a sphere's radius, and 0 for a face
layout(location = 1) in vec4 second;
layout(location = 2) in vec4 third;
layout(location = 3) in vec4 fourth;
layout(location = 4) in vec4 paint;
uniform vec4 area;  // what the viewport shows: x, y, width and height in points

out vec3 local;  // from -1 to 1 along each side, and the height
flat out float radius;
flat out vec4 tint;

void main() {
    bool right = (gl_VertexID & 1) == 1, far = gl_VertexID > 1;
    vec4 corner = far ? (right ? fourth : third) : (right ? second : first);
    gl_Position = vec4(((corner.xy - area.xy) / area.zw * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
    local = vec3(right ? 1.0 : -1.0, far ? 1.0 : -1.0, corner.z);
    radius = first.w;
    tint = paint;
}
