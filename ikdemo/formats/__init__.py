"""Files in and out: scenes, URDF, CSV and BVH."""
