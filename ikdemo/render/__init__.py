"""The matrix stack, the camera, and drawing through PyOpenGL."""
