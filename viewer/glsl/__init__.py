"""Shader source: includes, filter headers, defines and assembly. No OpenGL is in here."""
