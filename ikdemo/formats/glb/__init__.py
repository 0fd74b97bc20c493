"""Binary glTF out: a rig and its animation, for game engines. Start at `writer.py`."""
