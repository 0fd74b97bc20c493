#version 330 core
in vec3 lit;
out vec4 colour;

void main() {
    colour = vec4(lit, 1.0);
}
